package org.markertrial.impl.designs.graph.analysis;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.markertrial.api.result.Account;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Warning;

/** Joins the endpoints' words. Whatever is not true of them all is labelled with its own endpoint. */
record EndpointWords(Map<String, Account> accounts) {
    void sayIn(Narrative narrative) {
        accounts.forEach((endpoint, account) -> {
            account.statements()
                    .forEach(sentence -> narrative.quote(
                            ofAll(Account::statements, sentence) ? sentence : endpoint + ": " + sentence));
            account.warnings()
                    .forEach(notice -> narrative.warn(
                            ofAll(Account::warnings, notice)
                                    ? new Warning.Verbatim(notice)
                                    : new Warning.OnEndpoint(endpoint, notice)));
            account.working()
                    .forEach(line -> narrative.show(
                            line.name(),
                            line.values().stream()
                                    .mapToDouble(Double::doubleValue)
                                    .toArray()));
        });
    }

    private <T> boolean ofAll(Function<Account, List<T>> said, T item) {
        return accounts.values().stream()
                .allMatch(account -> said.apply(account).contains(item));
    }
}

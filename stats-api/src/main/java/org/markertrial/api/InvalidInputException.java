package org.markertrial.api;

/** Input that cannot be used. The message names the argument, its value and what is allowed. */
public final class InvalidInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final String argument;

    public InvalidInputException(String argument, String message) {
        super(message);
        this.argument = argument;
    }

    /** The argument at fault, spelt as in R and in plan files. */
    public String argument() {
        return argument;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}

# Builds the R tarball once, then installs and tests it on each system, where nothing but R and Java is set up.
name: platforms

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-java@v5
        with: {distribution: temurin, java-version: 17, cache: maven}
      - run: .ci/run
      - uses: actions/upload-artifact@v7
        with:
          name: markertrial
          path: |
            r-bridge/target/markertrial_*.tar.gz
            cli/target/markertrial.jar

  install:
    needs: check
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    env:
      NOT_CRAN: "true"
    steps:
      - uses: actions/checkout@v7
        with: {sparse-checkout: examples}
      - uses: actions/download-artifact@v8
        with: {name: markertrial, path: built}
      - uses: actions/setup-java@v5
        with: {distribution: temurin, java-version: 17}
      - uses: r-lib/actions/setup-r@v2
        with: {use-public-rspm: true, rtools-version: none}
      - name: Tell R where Java is
        if: runner.os != 'Windows'
        run: sudo R CMD javareconf JAVA_HOME="$JAVA_HOME"
      - name: Install the tarball
        shell: Rscript {0}
        run: |
          options(warn = 2)
          install.packages(c("rJava", "testthat", "bit64", "callr", "future.apply", "generics", "ggplot2", "haven", "knitr",
                             "mnormt", "mvtnorm", "patchwork", "rmarkdown", "rpact"))
          install.packages(Sys.glob("built/r-bridge/target/*.tar.gz"), repos = NULL, type = "source", INSTALL_opts = "--install-tests")
      - name: Test it
        shell: Rscript {0}
        run: testthat::test_package("markertrial")
      - name: Replay a record with the runnable jar
        run: java -jar built/cli/target/markertrial.jar replay examples/records/threshold-analyze.json

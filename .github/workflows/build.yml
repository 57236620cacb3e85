name: Test and build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13"]
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: python run.py lint
      - run: python run.py test
      - run: python run.py wheel

  standalone:
    strategy:
      fail-fast: false
      matrix:
        # A Linux bundle runs only on a C library as new as the builder's, so the builder is an old one.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - if: runner.os == 'Windows'
        run: choco upgrade innosetup --yes --no-progress
      - name: Build and self-test
        run: python run.py build
      - name: Install, self-test and remove the Debian package
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --yes ./dist/lotwise_*.deb xvfb
          xvfb-run lotwise self-test
          sudo apt-get remove --yes lotwise
          test ! -e /usr/lib/lotwise
      - uses: actions/upload-artifact@v4
        with:
          name: lotwise-${{ runner.os }}
          path: |
            dist/lotwise-*
            dist/lotwise_*
          if-no-files-found: error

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
        os: [ubuntu-latest, windows-latest, macos-latest]
        python: ["3.13"]
        include:
          - { os: ubuntu-latest, python: "3.11", lowest: true }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - name: Keep to the lowest versions that pyproject.toml allows
        if: matrix.lowest
        run: |
          sed -nE 's/^    "(.+)>=(.+)",$/\1==\2/p' pyproject.toml > "$RUNNER_TEMP/lowest.txt"
          echo "PIP_CONSTRAINT=$RUNNER_TEMP/lowest.txt" >> "$GITHUB_ENV"
      - if: runner.os == 'Linux' && !matrix.lowest
        run: python run.py lint
      - run: python run.py test
      - run: python run.py wheel

  standalone:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A Linux bundle runs only on a C library as new as the builder's. A container outlives the old runners.
          - { os: ubuntu-latest, container: "buildpack-deps:jammy" }
          - { os: windows-latest }
          - { os: macos-latest }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
        env:
          # The runner's own Pythons need a newer C library than the container has.
          AGENT_TOOLSDIRECTORY: ${{ matrix.container && '/opt/python-tools' || '' }}
      - if: runner.os == 'Windows'
        run: choco upgrade nsis --yes --no-progress
      - name: Build and self-test
        run: python run.py build
      - name: Install, self-test, upgrade and remove on Windows
        if: runner.os == 'Windows'
        shell: bash
        run: python packaging/installer.py dist/*-setup.exe
      - name: Install, self-test and remove the Debian package
        if: runner.os == 'Linux'
        run: |
          apt-get update
          apt-get install --yes ./dist/lotwise_*.deb xvfb xauth
          xvfb-run lotwise self-test
          apt-get remove --yes lotwise
          test ! -e /usr/lib/lotwise
      - uses: actions/upload-artifact@v4
        with:
          name: lotwise-${{ runner.os }}
          path: |
            dist/lotwise-*
            dist/lotwise_*
          if-no-files-found: error

name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: dotnet test -c Release

      # Native code is compiled on its own system, so this is also where each system's package comes from.
      - name: Pack, install and run the native tool
        if: ${{ !cancelled() }}
        run: |
          .ci/pack feed
          dotnet tool install XmlEvents.Cli --source feed --tool-path tools
          tool=$(find tools -maxdepth 1 -name 'xmlevents*')
          test "$("$tool" records examples/catalog.xml --select book --format count)" -eq 12
      - uses: actions/upload-artifact@v4
        with:
          name: packages-${{ matrix.os }}
          path: feed

  all-checks:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: .ci/run

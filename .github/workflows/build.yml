name: Test and bundle

on: [push, pull_request]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # A Linux bundle needs a C library as new as the one it was built on, so that one is old.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install the system libraries
        if: runner.os == 'Linux'
        run: sudo python3 -c "import sys; sys.path.insert(0, 'packaging'); import launch; launch.prepare_system(True, True)"
      - if: runner.os == 'Linux'
        run: python packaging/launch.py test
      - run: python packaging/launch.py bundle
      - uses: actions/upload-artifact@v4
        with:
          name: numexplorer-${{ runner.os }}
          path: dist/numexplorer[-_]*

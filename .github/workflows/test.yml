name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  # What a change must pass, with the cross-compiled platforms.
  everything:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
      - run: dirname "$MAMBA_EXE" >>"$GITHUB_PATH"
      - run: .ci/run
      - run: make test-platforms

  native:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, windows-2025]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Rust
        run: cargo test --locked
      - name: Install
        run: |
          cmake -B target/cmake -DCMAKE_BUILD_TYPE=Release
          cmake --build target/cmake --config Release
          cmake --install target/cmake --config Release --prefix target/tree
      - name: C, C++, the command and the pinned hashes
        run: |
          cmake -S tests/platforms -B target/tests -Dpolycleave_DIR="$GITHUB_WORKSPACE/target/tree/lib/cmake/polycleave"
          cmake --build target/tests --config Release
          ctest --test-dir target/tests --build-config Release --output-on-failure
      - name: Python
        run: |
          python -m pip install './bindings/python[shapely]' pytest
          python -m pytest -c bindings/pytest.ini --rootdir tests/released tests/released/program.py

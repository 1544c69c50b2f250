name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    # Tarava is tested on Debian 12. Its Chromium is an ordinary package, whereas Ubuntu's is a snap.
    container:
      image: debian:12
      options: --init # the tests kill servers, and something must reap their children
    env:
      LANG: C.UTF-8
    steps:
      - name: Install Python and git
        run: |
          apt-get update -qq
          apt-get install -qq --no-install-recommends ca-certificates git openssl python3
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      # It installs whatever else it needs.
      - run: .ci/run

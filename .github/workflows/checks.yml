name: Checks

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
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    container:
      image: python:3.11-bookworm  # .ci/run is written for Debian 12.
      options: --init --shm-size=1g  # The crash tests leave processes to be reaped.
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0  # The upgrade test installs the last release from the history.
          persist-credentials: false
      # The checkout belongs to the runner's account, and the container runs as root.
      - run: git config --global --add safe.directory '*'
      - run: .ci/run

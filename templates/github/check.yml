# Checks the site on each push, and marks what it finds on the lines of a pull request.
# It needs atpc among the dependencies in package.json, and this file under .github/ at the top of the repository.
# If the site is in a folder of its own, name that folder after `check` and `build`.
name: atpc

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: npm ci
      - run: npx --no atpc check --format github
      - run: npx --no atpc build

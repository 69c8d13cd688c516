# Checks the site on each push, and marks what it finds on the lines of a pull request.
# It needs package-lock.json, which `npm install` writes, and this file under .github/ at the top of the repository.
# If the site is in a folder of its own, give each `run` that folder as its `working-directory`.
name: atpc

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: npm ci
      - run: npx --no atpc check --format github
      - run: npm run typecheck --if-present
      - run: npx --no atpc build
      - run: npm test --if-present

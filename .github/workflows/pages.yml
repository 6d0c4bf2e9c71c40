# Publishes the site. In the repository's settings, Pages must have "GitHub Actions" as its source.
name: Publish to GitHub Pages

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: ~/.cache/descent-lab
          key: tools-${{ runner.os }}-${{ hashFiles('Trunk.toml', 'Cargo.lock') }}
          restore-keys: tools-${{ runner.os }}-
      - run: ./dev package
      - run: cp target/package/descent-lab.html dist/
      - uses: actions/upload-pages-artifact@v3
        with:
          path: dist

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.publish.outputs.page_url }}
    steps:
      - id: publish
        uses: actions/deploy-pages@v4

# Builds the native parts on each platform, then packs all the libraries in one bridge jar.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  platform:
    strategy:
      matrix:
        include:
          # AlmaLinux 8 has glibc 2.28, which becomes the floor.
          - { name: linux-x86_64, runner: ubuntu-24.04, container: "almalinux:8" }
          - { name: linux-aarch64, runner: ubuntu-24.04-arm, container: "almalinux:8" }
          - { name: macos-x86_64, runner: macos-15-intel }
          - { name: macos-aarch64, runner: macos-15 }
          - { name: windows-x86_64, runner: windows-2025 }
          - { name: windows-aarch64, runner: windows-11-arm }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    steps:
      - if: matrix.container
        run: dnf -y module enable maven:3.8 && dnf -y install gcc git maven tar
      - uses: actions/checkout@v7
      - uses: actions/setup-java@v5
        with: { distribution: microsoft, java-version: 21 }
      - uses: dtolnay/rust-toolchain@stable
      - run: cargo xtask dist
      # An archive keeps the command executable.
      - run: cd target/dist && tar -czf ../proze-${{ matrix.name }}.tar.gz proze-*-${{ matrix.name }}
        shell: bash
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.name }}
          path: |
            target/natives
            target/proze-${{ matrix.name }}.tar.gz

  publish:
    needs: platform
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-java@v5
        with: { distribution: microsoft, java-version: 21 }
      - uses: dtolnay/rust-toolchain@stable
      - uses: actions/download-artifact@v8
        with: { path: target, merge-multiple: true }
      - run: cargo xtask dist --plugins-only
      - run: tar -czf target/proze-plugins.tar.gz -C target/dist .
      - run: sha256sum proze-*.tar.gz > SHA256SUMS
        working-directory: target
      - if: github.ref_type == 'tag'
        run: gh release create "$GITHUB_REF_NAME" --draft target/proze-*.tar.gz target/SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}

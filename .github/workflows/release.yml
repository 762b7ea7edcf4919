name: Release
on:
  push:
    tags: ['v*']
  workflow_dispatch:
permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-22.04, targets: '--linux AppImage:x64 deb:x64', app: release/linux-unpacked/sparks }
          - {
              os: ubuntu-22.04-arm,
              targets: '--linux AppImage:arm64 deb:arm64',
              app: release/linux-arm64-unpacked/sparks,
            }
          - { os: windows-latest, targets: '--win', app: release/win-unpacked/Sparks.exe }
          - { os: macos-latest, targets: '--mac', app: release/mac-arm64/Sparks.app/Contents/MacOS/Sparks }
    runs-on: ${{ matrix.os }}
    defaults:
      run: { shell: bash }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24 }
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y libasound2-dev xvfb
      - run: npm ci
      - name: Check that the sound library was built, since npm lets an optional one fail
        run: node -e "require('naudiodon').getDevices()"
      - run: npm run package -- ${{ matrix.targets }} --publish never -c.extraMetadata.homepage="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - if: runner.os == 'Linux'
        run: xvfb-run node .ci/smoke.ts ${{ matrix.app }} --no-sandbox
      - if: runner.os != 'Linux'
        run: node .ci/smoke.ts ${{ matrix.app }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: release/sparks-*
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with: { merge-multiple: true }
      - run: gh release create "$GITHUB_REF_NAME" sparks-* --draft --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}

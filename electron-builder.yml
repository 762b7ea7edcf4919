appId: radio.sparks.station
productName: Sparks
artifactName: sparks-${version}-${os}-${arch}.${ext}
icon: assets/icon.png
directories:
  output: release
  buildResources: assets
files:
  - dist/**
  - assets/icon.png
  - package.json
  # Electron brings its own Node.
  - '!node_modules/node/**'
# Worker threads and child processes are read from real files, and so is all that they import.
asarUnpack:
  - dist/**
  - package.json
  - node_modules/**
# The native modules are N-API, so those that `npm ci` built serve as they are. Each package is made on its own processor.
npmRebuild: false
electronFuses:
  # The sound card's processes, and the one that unkeys after a crash, are this binary run as Node.
  runAsNode: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableCookieEncryption: true
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true
linux:
  target:
    - { target: AppImage, arch: [x64, arm64] }
    - { target: deb, arch: [x64, arm64] }
  executableName: sparks
  category: HamRadio
  maintainer: The Sparks project
deb:
  recommends: [libhamlib-utils]
win:
  target: [nsis]
mac:
  target: [dmg]
  category: public.app-category.utilities
  entitlements: assets/entitlements.mac.plist
  entitlementsInherit: assets/entitlements.mac.plist
  extendInfo:
    NSMicrophoneUsageDescription: Sparks listens to your radio through the sound card.

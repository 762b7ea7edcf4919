appId: radio.sparks.station
productName: Sparks
directories:
  output: release
  buildResources: assets
files:
  - dist/**
  - assets/icon.png
  - package.json
  # Electron brings its own Node.
  - '!node_modules/node/**'
asarUnpack:
  # Worker threads, child processes and native code are read from real files.
  - dist/**
  - package.json
  - node_modules/better-sqlite3/**
  - node_modules/naudiodon/**
  - node_modules/@serialport/bindings-cpp/**
linux:
  target: [AppImage]
  category: HamRadio
win:
  target: [nsis]
mac:
  target: [dmg]
  category: public.app-category.utilities
  extendInfo:
    NSMicrophoneUsageDescription: Sparks listens to your radio through the sound card.

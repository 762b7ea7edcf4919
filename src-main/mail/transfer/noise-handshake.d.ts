declare module 'noise-handshake' {
  export default class Noise {
    tx: Buffer;
    rx: Buffer;
    constructor(pattern: 'NNpsk0', isInitiator: boolean, staticKeys: null, options: { psk: Buffer });
    initialise(prologue: Buffer): void;
    send(): Buffer;
    /** Throws unless it is genuine. */
    recv(message: Buffer): Buffer;
  }
}

declare module 'noise-handshake/cipher.js' {
  export default class Cipher {
    constructor(key: Buffer);
    encrypt(plain: Buffer, associated?: Buffer): Buffer;
    /** Throws unless it is genuine, and the next in order. */
    decrypt(sealed: Buffer, associated?: Buffer): Buffer;
  }
}

/** Bytes that grow at their end. */
export class ByteBuffer {
  private buffer = new Uint8Array();
  length = 0;

  /** The result is only lent: it holds until the next change. */
  view(from = 0, to = this.length): Uint8Array {
    return this.buffer.subarray(from, Math.min(to, this.length));
  }

  add(bytes: Uint8Array): void {
    const length = this.length + bytes.length;
    if (length > this.buffer.length) {
      const larger = new Uint8Array(2 ** Math.ceil(Math.log2(length)));
      larger.set(this.view());
      this.buffer = larger;
    }
    this.buffer.set(bytes, this.length);
    this.length = length;
  }

  /** Empties it, and returns what it held. */
  take(): Uint8Array {
    const bytes = this.view();
    this.buffer = new Uint8Array();
    this.length = 0;
    return bytes;
  }
}

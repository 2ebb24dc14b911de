/** The last bytes of a stream, in bounded memory. */
export class Tail {
  private readonly buffer: Uint8Array;
  private size = 0;
  /** How many bytes the stream has had. */
  total = 0;

  constructor(private readonly kept: number) {
    this.buffer = new Uint8Array(2 * kept);
  }

  /** How many bytes came before those that are kept. */
  get dropped(): number {
    return this.total - Math.min(this.size, this.kept);
  }

  bytes(): Uint8Array {
    return this.buffer.subarray(Math.max(this.size - this.kept, 0), this.size);
  }

  /** `skipped` bytes of the stream come between the last and these. */
  add(bytes: Uint8Array, skipped = 0): void {
    if (skipped > 0) this.size = 0;
    this.total += skipped + bytes.length;
    const last = bytes.subarray(Math.max(bytes.length - this.kept, 0));
    if (this.size + last.length > this.buffer.length) {
      this.buffer.copyWithin(0, this.size - this.kept, this.size);
      this.size = this.kept;
    }
    this.buffer.set(last, this.size);
    this.size += last.length;
  }

  clear(): void {
    this.size = this.total = 0;
  }
}

// The samples between the machine and the sound card.

/**
 * The display and the sound card have different clocks. So the queue is played at most 0.5% faster or slower, to keep
 * it near its target length. If it runs dry, the last level fades out, and playing waits until it has filled again.
 *
 * An AudioWorklet gets this class as text, so it must use nothing outside itself.
 */
export class SoundQueue {
  #ring = new Float32Array(1 << 16);
  /** Counts of samples since the start. Reading goes by fractions. */
  #written = 0;
  #read = 0;
  #isFilling = true;
  #level = 0;
  #smoothedLength;
  #target;
  #step;

  /**
   * @param {number} machineRate
   * @param {number} deviceRate
   * @param {number} targetSeconds
   */
  constructor(machineRate, deviceRate, targetSeconds) {
    this.#step = machineRate / deviceRate;
    this.#target = machineRate * targetSeconds;
    this.#smoothedLength = this.#target;
  }

  /** @param {Int16Array} samples */
  push(samples) {
    for (const sample of samples) this.#ring[this.#written++ % this.#ring.length] = sample / 32768;
    // After the sound card has stalled, what is too late is dropped.
    if (this.#written - this.#read > 3 * this.#target) this.#read = this.#written - Math.floor(this.#target);
  }

  /** @param {Float32Array} output */
  fill(output) {
    const length = this.#written - this.#read;
    this.#isFilling &&= length < this.#target;
    if (!this.#isFilling) this.#smoothedLength += (length - this.#smoothedLength) * Math.min(1, output.length / 16384);
    const excess = Math.max(-1, Math.min(1, (2 * (this.#smoothedLength - this.#target)) / this.#target));
    const step = this.#step * (1 + 0.005 * excess);

    for (let index = 0; index < output.length; index++) {
      this.#isFilling ||= this.#read + 1 >= this.#written;
      this.#level = this.#isFilling ? this.#level * 0.99 : this.#next(step);
      output[index] = this.#level;
    }
  }

  /**
   * @param {number} step
   * @returns {number}
   */
  #next(step) {
    const whole = Math.floor(this.#read);
    const before = this.#ring[whole % this.#ring.length];
    const after = this.#ring[(whole + 1) % this.#ring.length];
    const level = before + (after - before) * (this.#read - whole);
    this.#read += step;
    return level;
  }
}

// Tells whether the server draws a drag faster than this browser does, as a near server does for a slow phone.

const REMEMBERED = 3; // timings, so that one slow picture or answer decides nothing
const SMOOTH = 67; // milliseconds. At 15 redraws a second or more, the server is left free for the class.
const MARGIN = 1.15; // an answer with curves takes a little longer than the ones without that are timed at first

/** @param {number[]} times */
const median = (times) => [...times].sort((one, other) => one - other)[Math.floor((times.length - 1) / 2)];

/** The times that both have taken for one model, in milliseconds. */
export class Race {
  /** @type {number[]} */
  ofPictures = [];
  /** @type {number[]} */
  ofAnswers = [];
  lastPictureAt = 0;

  /**
   * A picture that had to wait for the one before is timed from that one's end.
   * @param {number} orderedAt
   * @param {number} now
   */
  notePicture(orderedAt, now) {
    this.ofPictures = [...this.ofPictures, now - Math.max(orderedAt, this.lastPictureAt)].slice(-REMEMBERED);
    this.lastPictureAt = now;
  }

  /** @param {number} milliseconds from a drag's request to its answer */
  noteAnswer(milliseconds) {
    this.ofAnswers = [...this.ofAnswers, milliseconds].slice(-REMEMBERED);
  }

  get isServerFaster() {
    if (this.ofPictures.length < 2 || this.ofAnswers.length === 0) return false;
    const isWorthARequest = median(this.ofPictures) > SMOOTH;
    return isWorthARequest && MARGIN * median(this.ofAnswers) < median(this.ofPictures);
  }
}

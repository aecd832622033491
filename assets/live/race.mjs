// Tells whether the server draws a drag faster than this browser does, as a near server does for a slow phone.

const REMEMBERED = 3; // timings, so that one slow picture or answer decides nothing
const SMOOTH = 67; // milliseconds. At 15 redraws a second or more, the server is left free for the class.
const WITH_CURVES = 1.15; // times as long as an answer without curves, until one with curves has been timed
const LATE = 2; // times as long as a picture and an answer together

/** @param {number[]} times */
const median = (times) => [...times].sort((one, other) => one - other)[Math.floor((times.length - 1) / 2)];

/** The times that both have taken for one model, in milliseconds. */
export class Race {
  /** @type {number[]} */
  ofPictures = [];
  /** @type {number[]} */
  ofAnswers = [];
  /** @type {number[]} */
  ofAnswersWithCurves = [];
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

  /**
   * @param {number} milliseconds from a drag's request to its answer
   * @param {boolean} hasCurves
   */
  noteAnswer(milliseconds, hasCurves) {
    if (hasCurves) this.ofAnswersWithCurves = [...this.ofAnswersWithCurves, milliseconds].slice(-REMEMBERED);
    else this.ofAnswers = [...this.ofAnswers, milliseconds].slice(-REMEMBERED);
  }

  /** @param {number} waited for the answer to the oldest move that has none. A late one hands the drag back at once. */
  isServerFaster(waited) {
    const answers = this.ofAnswersWithCurves.length > 0 ? this.ofAnswersWithCurves : this.ofAnswers.map((time) => WITH_CURVES * time);
    if (this.ofPictures.length < 2 || answers.length === 0) return false;
    const picture = median(this.ofPictures);
    return picture > SMOOTH && median(answers) < picture && waited < LATE * (picture + median(answers));
  }
}

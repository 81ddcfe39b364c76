// Moving through a review and deciding its words. This keeps all views of it in step.

import { byId, control, figure, say } from "./dom.js";
import { Panel } from "./panel.js";
import { TextView } from "./text-view.js";
import { WordList } from "./word-list.js";

/**
 * @import { Step } from "./decisions.js"
 * @import { Review, Word } from "./review.js"
 */

export class Editor {
  /** @type {Review | undefined} */
  review;
  page = 0;
  /** @type {Word | undefined} The word that the keys act on. It is on the page that is shown. */
  current;
  #onTurn;
  #view = new TextView();
  #panel = new Panel(
    (output, isEverywhere) => {
      this.decide(output, isEverywhere);
      this.closePanel();
    },
    (isEverywhere) => this.join(isEverywhere),
  );
  #list = new WordList({
    open: (word) => this.open(word, true),
    settle: (word, output) =>
      this.#take({ scope: "everywhere", key: word.key, input: word.input, output }),
  });

  /** @param {() => void} onTurn Called when another page is shown. */
  constructor(onTurn) {
    this.#onTurn = onTurn;
    byId("sheet").addEventListener("click", ({ target }) => {
      const word = this.#view.wordAt(target);
      if (word && getSelection()?.isCollapsed) this.open(word);
    });
    byId("result").addEventListener("focusin", ({ target }) => {
      const word = this.#view.wordAt(target);
      if (!word || word === this.current) return;
      this.current = word;
      this.#panel.close();
      this.#paint();
    });
  }

  /**
   * @param {Review | undefined} review
   * @param {number} page
   */
  show(review, page = 0) {
    this.review = review;
    if (review) {
      this.#showPage(Math.min(page, review.pages.length - 1));
      this.refresh();
      return;
    }
    this.current = undefined;
    this.#panel.close();
    for (const id of ["result", "original", "status", "progress"]) byId(id).replaceChildren();
    for (const id of ["steps", "list"]) byId(id).hidden = true;
    for (const id of ["copy", "download"]) control(id).disabled = true;
  }

  /** @param {number} index A page whose words have just been added. */
  pageWasRead(index) {
    if (index === this.page) this.#showPage(index);
    this.#draw();
  }

  /**
   * Brings everything up to date with the decisions and the policy.
   * @param {string} [input] The only spelling that is affected, if that is known.
   */
  refresh(input) {
    this.review?.invalidate(input);
    this.#draw();
  }

  #draw() {
    const { review } = this;
    if (!review) return;
    this.#paint();
    this.#list.show(review);
    showCounts(review);
    const { text } = review.prose;
    byId("steps").hidden = byId("list").hidden = !text;
    control("copy").disabled = control("download").disabled = !text || !review.isComplete;
    control("undo").disabled = control("discard").disabled = !review.decisions.canUndo;
    control("redo").disabled = !review.decisions.canRedo;
  }

  #paint() {
    if (this.review) this.#view.paint(this.review, this.current, this.#panel.isOpen);
  }

  /** @param {number} index */
  #showPage(index) {
    if (!this.review) return;
    const { length } = this.review.pages;
    [this.page, this.current] = [index, undefined];
    this.#panel.close();
    this.#view.show(this.review, index);
    byId("pager").hidden = length === 1;
    byId("page-count").textContent = `of ${length}`;
    Object.assign(control("page"), { value: index + 1, max: length });
    this.#onTurn();
  }

  /** @param {number} index */
  turnTo(index) {
    if (!this.review) return;
    const hadFocus = byId("result").contains(document.activeElement);
    this.#showPage(Math.max(0, Math.min(index, this.review.pages.length - 1)));
    this.#paint();
    const [first] = this.review.pages[this.page].words;
    if (hadFocus && first) this.goTo(first);
    byId("result-bar").scrollIntoView({ block: "nearest" });
  }

  /** @param {Word} word */
  goTo(word) {
    if (word.page !== this.page) this.#showPage(word.page);
    this.current = word;
    this.#panel.close();
    this.#paint();
    this.#view.focus(word);
  }

  /**
   * @param {Word | undefined} word
   * @param {boolean} isEverywhere
   */
  open(word, isEverywhere = false) {
    if (!this.review || !word) return;
    this.goTo(word);
    this.#panel.open(this.review, word, isEverywhere);
    this.#paint();
    this.#view.reveal(word);
  }

  closePanel() {
    if (this.#panel.isOpen && this.current) this.goTo(this.current);
  }

  /**
   * The nearest word in `direction` that is `wanted`. The search goes round the text's end.
   * @param {1 | -1} direction
   * @param {(word: Word) => boolean} wanted
   */
  #nearest(direction, wanted) {
    if (!this.review) return undefined;
    const { pages } = this.review;
    const here = this.current?.utf16.start ?? pages[this.page].start - 0.5;
    // The last round comes back to this page, for the words on the other side.
    for (let turns = 0; turns <= pages.length; turns++) {
      const { words } = pages[(this.page + direction * turns + pages.length) % pages.length];
      /** @param {Word} word */
      const fits = (word) =>
        (turns > 0 || (word.utf16.start - here) * direction > 0) && wanted(word);
      const found = direction > 0 ? words.find(fits) : words.findLast(fits);
      if (found) return found;
    }
    return undefined;
  }

  /** @param {1 | -1} direction */
  move(direction) {
    const word = this.#nearest(direction, () => true);
    if (word) this.goTo(word);
  }

  /**
   * @param {1 | -1} direction
   * @param {boolean} opens Whether the panel opens on it.
   */
  moveToDoubtful(direction, opens = this.#panel.isOpen) {
    const word = this.#nearest(direction, (one) => this.review?.isDoubtful(one) ?? false);
    if (!word) this.closePanel();
    else if (opens) this.open(word);
    else this.goTo(word);
  }

  /**
   * @param {string | null} output For the current word.
   * @param {boolean} isEverywhere
   */
  decide(output, isEverywhere) {
    if (!this.current) return;
    const { key, input } = this.current;
    this.#take({ scope: isEverywhere ? "everywhere" : "here", key, input, output });
  }

  /** @param {boolean} isEverywhere */
  join(isEverywhere) {
    const pair = this.current && this.review?.joinedWithNext(this.current);
    if (!pair) return;
    const { key, input, output } = pair;
    this.#take({ scope: isEverywhere ? "everywhere" : "here", key, input, output });
    this.open(this.current, isEverywhere);
  }

  discard() {
    this.#take({ scope: "discard", key: "", input: "", output: null });
  }

  /** @param {Step} step */
  #take(step) {
    this.review?.decisions.take(step);
    if (mayJoinOrPart(step)) this.regroup();
    else this.refresh(step.input);
  }

  /** As `refresh`, if words may also have been joined or parted. */
  regroup() {
    if (!this.review) return;
    const start = this.current?.utf16.start;
    const hadFocus = document.activeElement?.closest("#result, #panel");
    this.review.regroup();
    this.#showPage(this.page);
    this.current = this.review.pages[this.page].words.find(({ utf16 }) => utf16.start === start);
    this.refresh();
    if (hadFocus && this.current) this.#view.focus(this.current);
  }

  undo() {
    this.#showStep(this.review?.decisions.undo());
  }

  redo() {
    this.#showStep(this.review?.decisions.redo());
  }

  /** @param {Step | undefined} step */
  #showStep(step) {
    if (step && mayJoinOrPart(step)) this.regroup();
    const word = step && this.review?.types.get(step.input)?.find(({ key }) => key === step.key);
    if (word) this.goTo(word);
    this.refresh(step?.input);
  }
}

/** @param {Step} step */
const mayJoinOrPart = ({ scope, input }) => scope === "discard" || input.includes(" ");

/** @param {Review} review */
function showCounts(review) {
  const { all, changed, unknown, doubtful, decided } = review.counts();
  const read = review.pages.filter((page) => page.isRead).length;
  const changes = `${figure(changed)} of ${figure(all)} ${all === 1 ? "word" : "words"} changed`;
  const status = unknown ? `${changes}, ${figure(unknown)} with no result` : changes;
  const waiting = `${read} of ${review.pages.length} pages read`;
  byId("status").textContent = review.prose.text && (review.isComplete ? status : waiting);
  say("progress", `${figure(doubtful)} doubtful, ${figure(decided)} decided`);
}

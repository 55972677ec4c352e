/** @import { Run } from '../api/types.js' */
import { legend } from '../picture/legend.js';
import { Picture } from '../picture/picture.js';
import { animate, button, html, refresh, set } from '../ui/dom.js';
import { isRunning, slotsOf, whole } from '../ui/format.js';
import { choice, field, refusalLine } from '../ui/parts.js';
import { Playhead } from './playhead.js';
import { Reel } from './reel.js';
import { SlotDetail } from './detail.js';

// A range input counts in doubles, so on a longer run each of its steps is several slots.
const MOST_SCRUB_STEPS = 1_000_000_000n;
const SPEEDS = ['0.5', '1', '2', '5', '10', '30'];

/** A run's picture with the controls of a tape deck. */
export class Player {
  #run;
  #reel;
  #head = new Playhead();
  #picture = new Picture();
  #detail;
  #playing = false;
  #shownSlot = -1n;
  #play = button('Play', () => this.#setPlaying(!this.#playing), { class: 'primary play', 'aria-keyshortcuts': 'K' });
  #speed = choice('Speed', SPEEDS.map((speed) => [speed, `${speed} slot${speed === '1' ? '' : 's'}/s`]));
  #scrubber = html('input', { type: 'range', min: 0, value: 0, 'aria-label': 'Scrub' });
  #slotField = html('input', { inputmode: 'numeric', class: 'slot', autocomplete: 'off' });
  #extent = html('span', { class: 'hint' });
  #trouble = refusalLine();

  /** @param {Run} run @param {string} slot Where to start, as typed. @param {AbortSignal} signal */
  constructor(run, slot, signal) {
    this.#run = run;
    this.#reel = new Reel(run, signal);
    this.#detail = new SlotDetail(run.layout);
    this.#speed.value = '2';
    this.#picture.setLayout(run.layout);

    /** @type {[label: string, mark: string, key: string, act: () => void][]} */
    const moves = [
      ['Previous light', '«', 'p', () => this.#skip(-1)],
      ['Step back', '‹', 'j', () => this.#seek(this.#head.slot - 1n)],
      ['Step forward', '›', 'l', () => this.#seek(this.#head.slot + 1n)],
      ['Next light', '»', 'n', () => this.#skip(1)],
    ];
    const buttons = moves.map(([label, mark, key, act]) =>
      button(mark, act, { class: 'move', 'aria-label': label, 'aria-keyshortcuts': key.toUpperCase(), title: `${label} (${key.toUpperCase()})` }));
    this.element = html('div', { class: 'player' },
      html('div', { class: 'transport' },
        html('span', { class: 'keys' }, ...buttons.slice(0, 2), this.#play, ...buttons.slice(2)),
        this.#speed, this.#scrubber, html('span', { class: 'keys' }, field('Slot', this.#slotField, 'inline'), this.#extent)),
      this.#trouble,
      html('div', { class: 'stage' }, html('div', {}, this.#picture.element, ...legend(run.layout)), this.#detail.element));

    this.#scrubber.addEventListener('input', () => this.#seek(this.#steps && (BigInt(this.#scrubber.valueAsNumber) * this.#last) / this.#steps));
    this.#slotField.addEventListener('focus', () => this.#setPlaying(false));
    this.#slotField.addEventListener('change', () => this.#seekTyped(this.#slotField.value));
    this.element.addEventListener('keydown', (event) => {
      const typing = event.target === this.#slotField || event.target === this.#speed || event.ctrlKey || event.metaKey || event.altKey;
      const key = typing ? '' : event.key.toLowerCase();
      (key === 'k' ? this.#play : buttons[moves.findIndex((move) => move[2] === key)])?.click();
    });

    this.update(run);
    this.#seekTyped(slot);
    animate(signal, (elapsed) => this.#step(elapsed));
  }

  /** Takes in a run that has grown or ended. @param {Run} run */
  update(run) {
    this.#run = run;
    this.#scrubber.max = String(this.#steps);
    this.#extent.textContent = `of ${whole(this.#last)}${isRunning(run) ? ' so far' : ''}`;
  }

  get #last() {
    return slotsOf(this.#run) - 1n;
  }

  get #steps() {
    return this.#last < MOST_SCRUB_STEPS ? this.#last : MOST_SCRUB_STEPS;
  }

  /** @param {boolean} playing */
  #setPlaying(playing) {
    this.#playing = playing;
    this.#play.textContent = playing ? 'Pause' : 'Play';
    this.#head.jump(playing && this.#head.slot === this.#last && !isRunning(this.#run) ? 0n : this.#head.slot);
  }

  /** @param {bigint} slot */
  #seek(slot) {
    this.#setPlaying(false);
    this.#head.jump(slot < 0n ? 0n : slot > this.#last ? this.#last : slot);
    this.#showPosition();
  }

  /** @param {string} text */
  #seekTyped(text) {
    const digits = text.replace(/[\s,_]/g, '');
    this.#seek(/^\d+$/.test(digits) ? BigInt(digits) : this.#head.slot);
  }

  /** @param {1 | -1} way */
  #skip(way) {
    const [window, slot] = [this.#reel.window, this.#head.slot];
    this.#seek((window?.has(slot) ? window.litFrom(slot, way) : undefined) ?? slot);
  }

  #showPosition() {
    const slot = (this.#shownSlot = this.#head.slot);
    this.#slotField.value = String(slot);
    // Rounding up undoes the scrubber's rounding down, so that its arrow keys always move it.
    this.#scrubber.value = String(this.#last && (slot * this.#steps + this.#last - 1n) / this.#last);
    set(this.#scrubber, { 'aria-valuetext': `Slot ${slot}` });
  }

  /** @param {number} elapsed */
  #step(elapsed) {
    const [head, window] = [this.#head, this.#reel.window];
    const ready = window !== undefined && window.has(head.slot);
    const speed = Number(this.#speed.value);
    if (!ready) {
      this.#reel.seek(head.slot);
    } else if (this.#playing) {
      head.advance(speed * Math.min(elapsed, 0.25), window.end - 1n);
      if (window.end <= this.#last && Number(window.end - head.slot) <= 1 + speed) {
        this.#reel.prefetch(head.slot);
      }

      if (head.slot === this.#last && head.phase === 0 && !isRunning(this.#run)) {
        this.#setPlaying(false);
      }
    }

    if (ready) {
      this.#picture.show(window.sceneAt(head.slot), head.phase);
      this.#detail.show(window, head.slot);
    }

    if (head.slot !== this.#shownSlot) {
      this.#showPosition();
    }

    this.element.ariaBusy = String(!ready);
    refresh(this.#trouble, (!ready || this.#playing) && (this.#reel.trouble || undefined));
  }
}

// The handle between the two sides of a comparison, moved by mouse, touch and keyboard.
import { element } from "./dom.js";

export class Divider {
    #handle = element("divider", HTMLElement);
    /** Where the picture starts and ends, as shares of the stage's width. */
    #span = [0, 1];
    /** Its place across the picture, from 0 to 1, so that it never lies beside the picture. */
    #share = 0.5;
    #onMove;

    /** @param {() => void} onMove */
    constructor(onMove) {
        const handle = this.#handle;
        this.#onMove = onMove;
        handle.onpointerdown = (event) => handle.setPointerCapture(event.pointerId);
        handle.onpointermove = (event) => {
            if (!handle.hasPointerCapture(event.pointerId)) return;
            const stage = element("stage", HTMLElement).getBoundingClientRect();
            const [start, end] = this.#span;
            this.moveTo(((event.clientX - stage.x) / stage.width - start) / (end - start));
        };
        handle.onkeydown = (event) => {
            const shift = { ArrowLeft: -0.02, ArrowRight: 0.02, Home: -1, End: 1 }[event.key];
            if (shift === undefined || event.altKey) return;
            event.preventDefault();
            this.moveTo(this.#share + shift);
        };
    }

    /** As a share of the stage's width. */
    get place() {
        const [start, end] = this.#span;
        return start + this.#share * (end - start);
    }

    /** @param {number} share of the picture's visible width */
    moveTo(share) {
        this.#share = Math.min(Math.max(share, 0), 1);
        this.#placeHandle();
        this.#onMove();
    }

    /**
     * Says where the picture lies, in shares of the stage's width.
     * @param {number} start
     * @param {number} end
     */
    confine(start, end) {
        this.#span = [Math.max(start, 0), Math.min(end, 1)];
        this.#placeHandle();
    }

    #placeHandle() {
        this.#handle.style.left = `${this.place * 100}%`;
        this.#handle.setAttribute("aria-valuenow", String(Math.round(this.#share * 100)));
    }
}

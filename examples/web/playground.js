// Ties the page's controls to the filters and the viewer.
import { element } from "./dom.js";
import { Filters, filterNames, keepHiddenColour, psnr } from "./filters.js";
import { Gpu, TooLarge } from "./gpu.js";
import { closeMedia, currentFrame, followVideoSize, isPlaying, openMedia, savePng } from "./media.js";
import { giveUp, report, whileWorking } from "./notices.js";
import { startPlayback } from "./playback.js";
import { listenToSettings, readSettings, scales } from "./settings.js";
import { Viewer } from "./viewer.js";

/** @import { Size, Texture } from "./gpu.js" */
/** @import { Media } from "./media.js" */
/** @import { Settings } from "./settings.js" */
/** @typedef {(name: string, alpha?: boolean) => Texture} Results gives a filter's result, or the truth */

const saveButton = element("save", HTMLButtonElement);

/** A result with more pixels than this may freeze the page for long enough to notice. */
const manyPixels = 1e6;

/** @param {Size} size */
const describe = ({ width, height }) => `${width} × ${height}`;

/** @type {(size: Size, factor: number) => Size} */
const scaled = ({ width, height }, factor) =>
    ({ width: Math.max(Math.round(width * factor), 1), height: Math.max(Math.round(height * factor), 1) });

/** @type {(media: Size, settings: Settings) => Size} */
const resultSize = (media, { shrinks, scale }) => scaled(media, shrinks ? 1 : scale);

/** @param {number[] | string} scores in the order of filterNames, or what stands in their place */
function showScores(scores) {
    for (const [i, filter] of filterNames.entries()) {
        const row = element(`${filter}-score`, HTMLTableRowElement);
        row.cells[1].textContent = typeof scores === "string" ? scores
            : Number.isFinite(scores[i]) ? `${scores[i].toFixed(2)} dB` : "exact";
        row.classList.toggle("best", typeof scores !== "string" && scores[i] === Math.max(...scores));
    }
}

class Playground {
    /** @type {Media | null} */
    #media = null;
    /** @type {File | null} */
    #newestFile = null;
    /** Of what is shown, or null if that failed. @type {Results | null} */
    #results = null;
    #stopPlayback = () => {};
    #scoreTimer = 0;
    #updatePending = false;

    /**
     * @param {Gpu} gpu
     * @param {Filters} filters
     */
    constructor(gpu, filters) {
        this.gpu = gpu;
        this.filters = filters;
        this.viewer = new Viewer(gpu);
    }

    /**
     * A file that cannot be read leaves the picture as it was.
     * @param {File} file
     */
    async open(file) {
        this.#newestFile = file;
        const media = await whileWorking("Opening…", false, () => openMedia(file));
        if (this.#newestFile !== file) return closeMedia(media);
        this.#stopPlayback();
        if (this.#media) closeMedia(this.#media);
        this.#media = media;
        this.#stopPlayback = media.frame instanceof HTMLVideoElement
            ? startPlayback(media.frame, () => this.#onVideoChange()) : () => {};
        this.viewer.reset();
        this.requestUpdate();
    }

    requestUpdate() {
        if (this.#updatePending) return;
        this.#updatePending = true;
        this.#dropScores();
        requestAnimationFrame(() => this.#work("Enlarging…", () => {
            this.#updatePending = false;
            report("");
            this.#update();
        }));
    }

    save() {
        return this.#work("Saving…", async (media) => {
            this.#update();  // the form may be ahead of the picture
            const [results, filter] = [this.#results, readSettings().right];
            if (!results) return;
            const image = this.gpu.read(results(filter));
            keepHiddenColour(image, () => {
                const hidden = this.gpu.read(results(filter, false));
                results(filter);  // the viewer shows the texture that this has just overwritten
                return hidden;
            });
            await savePng(image, `${media.name.replace(/\.[^.]*$/, "")}-${filter}-${image.width}x${image.height}.png`);
        });
    }

    /**
     * Runs a task under a sign of work, which stays until the GPU has caught up.
     * @param {string} label
     * @param {(media: Media) => Promise<void> | void} task
     */
    async #work(label, task) {
        const { width, height } = this.#media ? resultSize(this.#media, readSettings()) : { width: 0, height: 0 };
        await whileWorking(label, width * height > manyPixels, async () => {
            if (!this.#media || this.gpu.gl.isContextLost()) return;
            await task(this.#media);
            await this.gpu.finished();
        }).catch((error) => this.#report(error));
    }

    /** A video's frames leave the message alone: it may be about another file, or have been closed. */
    #onVideoChange() {
        if (this.#results && !this.#updatePending && !this.gpu.gl.isContextLost()) this.#update();
    }

    /**
     * Uploads the picture.
     * @param {Media} media
     * @param {Settings} settings
     * @returns {Results}
     */
    #prepare(media, settings) {
        const { gpu, filters } = this;
        const low = scaled(media, settings.shrinks ? 1 / settings.scale : 1);
        const high = resultSize(media, settings);
        element("sizes", HTMLElement).textContent = `${media.name}: ${describe(low)} → ${describe(high)}`;
        if (!gpu.fits(high)) {
            throw new TooLarge(`The result would be ${describe(high)}, but this GPU’s limit is ${gpu.limit} pixels a ` +
                "side.");
        }
        const picture = gpu.texture("picture", media);
        gpu.upload(currentFrame(media), picture);
        const source = settings.shrinks ? filters.shrink(picture, low) : picture;
        return (name, alpha = true) => name === "truth" ? picture
            : filters.enlarge(name, alpha ? source : filters.withoutAlpha(source), high, settings);
    }

    #update() {
        const media = this.#media;
        if (!media) return;
        const settings = readSettings();
        this.#dropScores();
        followVideoSize(media);
        try {
            const results = this.#prepare(media, settings);
            this.viewer.show({ left: results(settings.left), right: results(settings.right) });
            this.#results = results;
        } catch (error) {
            this.viewer.show(null);
            this.#results = null;
            this.#report(error);
        }
        saveButton.disabled = !this.#results;

        // Reading pixels back is slow, so it waits until the sliders and the video are at rest.
        element("pause-hint", HTMLElement).hidden = !this.#results || !isPlaying(media);
        if (!this.#results || isPlaying(media)) showScores("–");
        else if (settings.shrinks) this.#scoreTimer = window.setTimeout(() => this.#score(), 150);
    }

    #dropScores() {
        clearTimeout(this.#scoreTimer);
        showScores("…");
    }

    #score() {
        const results = this.#results;
        this.#work("Scoring…", () => {
            if (!results || results !== this.#results || this.#updatePending) return;
            showScores("–");  // in case this fails
            const truth = this.gpu.read(results("truth"));
            showScores(filterNames.map((filter) => psnr(this.gpu.read(results(filter)), truth)));
        });
    }

    /**
     * Of the ways to a smaller result, it advises only those that the form offers and the GPU allows.
     * @param {unknown} error
     */
    #report(error) {
        const media = this.#media;
        if (!(error instanceof TooLarge) || !media) return report(error);
        const { shrinks, scale } = readSettings();
        if (shrinks || !this.gpu.fits(media)) return report(`${error.message} Open a smaller picture.`);
        const cure = scales.some((each) => each < scale && this.gpu.fits(scaled(media, each)))
            ? "Choose a smaller scale" : "Open a smaller picture";
        report(`${error.message} ${cure}, or turn on “Shrink first”.`);
    }
}

/** @param {(file: File) => Promise<void>} open */
function listenForFiles(open) {
    const take = (/** @type {FileList | null | undefined} */ files) => {
        if (files?.length) open(files[0]).catch(report);
        else report("That holds no picture or video. Copy or drag the picture itself, or open its file.");
    };
    const picker = element("file", HTMLInputElement);
    element("open", HTMLElement).onclick = () => picker.click();
    picker.onchange = () => {
        if (picker.files?.length) take(picker.files);
        picker.value = "";  // so that the same file can be picked again
    };
    document.onpaste = (event) => take(event.clipboardData?.files);

    const hint = element("drop-hint", HTMLElement);
    document.ondragover = (event) => {
        event.preventDefault();
        hint.hidden = false;
    };
    document.ondragleave = () => { hint.hidden = true; };
    document.ondrop = (event) => {
        event.preventDefault();
        hint.hidden = true;
        take(event.dataTransfer?.files);
    };
}

/**
 * A double click, a held key, or another click while it is saving, saves once.
 * @param {() => Promise<void>} save
 */
function listenForSave(save) {
    saveButton.onkeydown = (event) => event.repeat && event.key === "Enter" ? event.preventDefault() : undefined;
    saveButton.onclick = async (event) => {
        if (event.detail > 1 || saveButton.ariaDisabled) return;
        saveButton.ariaDisabled = "true";  // `disabled` would take the keyboard's focus away
        await save();
        saveButton.ariaDisabled = null;
    };
}

async function start() {
    readSettings();
    const canvas = element("view", HTMLCanvasElement);
    canvas.addEventListener("webglcontextlost", () => {
        giveUp("The GPU stopped, perhaps because the result was too large for it. Reload the page to start again.");
    });
    const gpu = new Gpu(canvas);
    const [filters, sample] = await Promise.all([Filters.load(gpu), fetch("sample.png").then((got) => got.blob())]);
    const playground = new Playground(gpu, filters);
    await playground.open(new File([sample], "sample.png"));
    listenToSettings(() => playground.requestUpdate());
    listenForSave(() => playground.save());
    listenForFiles((file) => playground.open(file));
}

start().catch(giveUp);

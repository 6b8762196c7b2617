// Ties the page's controls to the filters and the viewer.
import { element } from "./dom.js";
import { Filters, filterNames, psnr } from "./filters.js";
import { Gpu } from "./gpu.js";
import { closeMedia, currentFrame, openMedia, savePng } from "./media.js";
import { Viewer } from "./viewer.js";

/** @import { Size, Texture } from "./gpu.js" */
/** @import { Media } from "./media.js" */

const form = element("settings", HTMLFormElement);
const message = element("message", HTMLElement);
const saveButton = element("save", HTMLButtonElement);

/** @param {unknown} error */
function report(error) {
    message.textContent = error instanceof Error ? error.message : String(error);
}

/** @param {Size} size */
const describe = ({ width, height }) => `${width} × ${height}`;

/** @type {(size: Size, factor: number) => Size} */
const scaled = ({ width, height }, factor) =>
    ({ width: Math.max(Math.round(width * factor), 1), height: Math.max(Math.round(height * factor), 1) });

/** @param {string} side */
const choiceOf = (side) => /** @type {RadioNodeList} */ (form.elements.namedItem(side));

/** Reads the form, and brings its own labels up to date. */
function readSettings() {
    const shrinks = element("shrink", HTMLInputElement).checked;
    form.classList.toggle("shrinks", shrinks);
    for (const [side, fallback] of [["left", "bilinear"], ["right", "neural"]]) {
        if (choiceOf(side).value === "truth" && !shrinks) choiceOf(side).value = fallback;
    }
    const values = new FormData(form);
    const settings = {
        shrinks,
        scale: Number(values.get("scale")),
        left: String(values.get("left")),
        right: String(values.get("right")),
        strength: Number(values.get("strength")),
        stops: Math.abs(Number(values.get("sharpness"))),  // fewer stops are sharper, so the slider counts down
    };
    const stops = `${settings.stops.toFixed(2)} stops down`;
    element("strength-value", HTMLElement).textContent = settings.strength.toFixed(2);
    element("sharpness-value", HTMLElement).textContent = stops;
    element("sharpness", HTMLElement).setAttribute("aria-valuetext", stops);
    element("left-tag", HTMLElement).textContent = settings.left;
    element("right-tag", HTMLElement).textContent = settings.right;
    saveButton.textContent = `Save ${settings.right} as PNG`;
    return settings;
}

/** @param {number[] | null} scores in the order of filterNames */
function showScores(scores) {
    for (const [i, filter] of filterNames.entries()) {
        const row = element(`${filter}-score`, HTMLTableRowElement);
        row.cells[1].textContent = !scores ? "…" : Number.isFinite(scores[i]) ? `${scores[i].toFixed(2)} dB` : "exact";
        row.classList.toggle("best", scores?.[i] === Math.max(...scores ?? []));
    }
}

class Playground {
    /** @type {Media | null} */
    #media = null;
    /** @type {File | null} */
    #newestFile = null;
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
        const media = await openMedia(file);
        if (this.#newestFile !== file) return closeMedia(media);
        if (this.#media) closeMedia(this.#media);
        this.#media = media;
        element("playback", HTMLElement).hidden = !(media.frame instanceof HTMLVideoElement);
        this.viewer.fit();
        this.#update();
        if (media.frame instanceof HTMLVideoElement) this.#play(media.frame);
    }

    requestUpdate() {
        if (this.#updatePending) return;
        this.#updatePending = true;
        requestAnimationFrame(() => {
            this.#updatePending = false;
            this.#update();
        });
    }

    async save() {
        if (!this.#media) return;
        const settings = readSettings();
        const image = this.gpu.read(this.#prepare(this.#media, settings)(settings.right));
        const stem = this.#media.name.replace(/\.[^.]*$/, "");
        await savePng(image, `${stem}-${settings.right}-${image.width}x${image.height}.png`);
    }

    /**
     * Uploads the picture, and returns a function that gives a filter's result, or the truth.
     * @param {Media} media
     * @param {ReturnType<typeof readSettings>} settings
     * @returns {(name: string) => Texture}
     */
    #prepare(media, settings) {
        const { gpu, filters } = this;
        const low = scaled(media, settings.shrinks ? 1 / settings.scale : 1);
        const high = scaled(media, settings.shrinks ? 1 : settings.scale);
        element("sizes", HTMLElement).textContent = `${media.name}: ${describe(low)} → ${describe(high)}`;
        if (Math.max(high.width, high.height) > gpu.limit) {
            const cure = Math.max(media.width, media.height) > gpu.limit ? "Open a smaller picture"
                : "Choose a smaller scale, or turn on “Shrink first”";
            throw new Error(`The result would be ${describe(high)}, but this GPU’s limit is ${gpu.limit} pixels a ` +
                `side. ${cure}.`);
        }
        const picture = gpu.texture("picture", media);
        gpu.upload(currentFrame(media), picture);
        const source = settings.shrinks ? filters.shrink(picture, low) : picture;
        return (name) => name === "truth" ? picture : filters.enlarge(name, source, high, settings);
    }

    #update() {
        const media = this.#media;
        if (!media || this.gpu.gl.isContextLost()) return;
        const settings = readSettings();
        clearTimeout(this.#scoreTimer);
        showScores(null);
        try {
            const result = this.#prepare(media, settings);
            this.viewer.show({ left: result(settings.left), right: result(settings.right) });
            saveButton.disabled = false;
            message.textContent = "";
            // Reading pixels back is slow, so it waits until the sliders and the video are at rest.
            const playing = media.frame instanceof HTMLVideoElement && !media.frame.paused;
            if (settings.shrinks && !playing) this.#scoreTimer = window.setTimeout(() => this.#score(result), 150);
        } catch (error) {
            this.viewer.show(null);
            saveButton.disabled = true;
            report(error);
        }
    }

    /** @param {(name: string) => Texture} result */
    #score(result) {
        try {
            const truth = this.gpu.read(result("truth"));
            showScores(filterNames.map((filter) => psnr(this.gpu.read(result(filter)), truth)));
        } catch (error) {
            report(error);
        }
    }

    /** @param {HTMLVideoElement} video */
    #play(video) {
        const button = element("play", HTMLButtonElement);
        const seek = element("seek", HTMLInputElement);
        const onFrame = () => {
            if (this.#media?.frame !== video) return;
            video.requestVideoFrameCallback(onFrame);
            Object.assign(this.#media, { width: video.videoWidth, height: video.videoHeight });
            if (!video.seeking) seek.valueAsNumber = video.currentTime / video.duration || 0;
            // A complaint about another file would be gone before it could be read.
            const complaint = saveButton.disabled ? "" : message.textContent;
            this.#update();
            if (complaint) message.textContent = complaint;
        };
        video.requestVideoFrameCallback(onFrame);
        video.onplay = video.onpause = () => {
            if (this.#media?.frame !== video) return;
            button.textContent = video.paused ? "Play" : "Pause";
            this.requestUpdate();
        };
        // A browser may refuse to play unasked, and then the button offers to.
        const play = () => video.play().catch(() => { button.textContent = "Play"; });
        button.onclick = () => video.paused ? play() : video.pause();
        seek.oninput = () => {
            if (Number.isFinite(video.duration)) video.currentTime = seek.valueAsNumber * video.duration;
        };
        play();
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

/** @param {unknown} error */
function giveUp(error) {
    form.inert = true;
    element("stage", HTMLElement).classList.add("empty");
    report(error);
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
    form.oninput = (event) => {
        const shrink = element("shrink", HTMLInputElement);
        if (event.target === shrink && shrink.checked) choiceOf("left").value = "truth";
        if (event.target !== element("file", HTMLElement)) playground.requestUpdate();
    };
    // A message that lies over a picture goes at a touch.
    message.onclick = canvas.onclick = () => {
        if (!saveButton.disabled && !form.inert) message.textContent = "";
    };
    saveButton.onclick = () => playground.save().catch(report);
    listenForFiles((file) => playground.open(file));
    await playground.open(new File([sample], "sample.png"));
}

start().catch(giveUp);

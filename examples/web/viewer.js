// Shows two images of one size on either side of a divider, with zoom and pan by mouse, touch and keyboard.
import { Divider } from "./divider.js";
import { element } from "./dom.js";

/** @import { Gpu, Texture } from "./gpu.js" */

// Each screen pixel is the mean of a few texels under it, so zooming in shows the filter's pixels and adds no blur.
const shader = `#version 300 es
precision highp float;
precision highp int;
uniform highp sampler2D left, right;
uniform vec2 upres_output_size, corner;
uniform float zoom, divider;
out vec4 result;
void main() {
    vec2 pixel = floor(vec2(gl_FragCoord.x, upres_output_size.y - gl_FragCoord.y));
    ivec2 square = ivec2(pixel) / 12;
    vec3 ground = vec3((square.x + square.y) % 2 == 0 ? 0.42 : 0.52);
    float steps = clamp(ceil(2.0 / zoom), 2.0, 6.0);
    result = vec4(0.0);
    for (float y = 0.5; y < steps; ++y) {
        for (float x = 0.5; x < steps; ++x) {
            ivec2 texel = ivec2(floor((pixel + vec2(x, y) / steps - corner) / zoom));
            if (texel != clamp(texel, ivec2(0), textureSize(left, 0) - 1)) continue;
            vec4 colour = pixel.x < divider ? texelFetch(left, texel, 0) : texelFetch(right, texel, 0);
            result += vec4(mix(ground, colour.rgb, colour.a), 1.0) / (steps * steps);
        }
    }
}`;

const greatestZoom = 32;
const zoomStep = Math.SQRT2;

/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

export class Viewer {
    #canvas = element("view", HTMLCanvasElement);
    /** @type {{left: Texture, right: Texture} | null} */
    #images = null;
    /** Screen pixels to an image pixel, or null to fit the canvas. @type {number | null} */
    #zoom = null;
    /** The place in the image, from 0 to 1, that lies at the centre of the canvas. */
    #centre = [0.5, 0.5];
    #divider = new Divider(() => this.#requestDraw());
    #drawPending = false;

    /** @param {Gpu} gpu */
    constructor(gpu) {
        this.gpu = gpu;
        this.program = gpu.compile(shader);
        new ResizeObserver(() => this.#requestDraw()).observe(this.#canvas);
        this.#listenToPointers();
        this.#listenToKeys();
        element("zoom-in", HTMLElement).onclick = () => this.#zoomBy(zoomStep);
        element("zoom-out", HTMLElement).onclick = () => this.#zoomBy(1 / zoomStep);
        element("zoom-level", HTMLElement).onclick = () => this.#zoomBy(1 / this.#layout().zoom);
        element("zoom-fit", HTMLElement).onclick = () => this.#fit();
    }

    /** @param {{left: Texture, right: Texture} | null} images */
    show(images) {
        // A new scale keeps the same part of the picture in view.
        if (this.#zoom && this.#images && images) this.#zoom *= this.#images.left.width / images.left.width;
        this.#images = images;
        element("stage", HTMLElement).classList.toggle("empty", !images);
        this.#draw();
    }

    /** For a new picture: all of it, and as much of one side as of the other. */
    reset() {
        this.#fit();
        this.#divider.moveTo(0.5);
    }

    #fit() {
        this.#zoom = null;
        this.#requestDraw();
    }

    /** In screen pixels, of which a CSS pixel has devicePixelRatio. */
    #layout() {
        const canvas = [this.#canvas.clientWidth, this.#canvas.clientHeight].map((side) => side * devicePixelRatio);
        const image = [this.#images?.left.width ?? 1, this.#images?.left.height ?? 1];
        const fitting = Math.min(canvas[0] / image[0], canvas[1] / image[1], greatestZoom);
        const zoom = this.#zoom ?? fitting;
        return { canvas, zoom, fitting, extent: image.map((side) => side * zoom) };
    }

    /** @param {number[]} shift in CSS pixels */
    #pan(shift) {
        const { extent } = this.#layout();
        this.#centre = this.#centre.map((place, axis) => place - shift[axis] * devicePixelRatio / extent[axis]);
        this.#requestDraw();
    }

    /**
     * @param {number} factor
     * @param {number[]} [about] the place in the window that stays put, if not the centre of the canvas
     */
    #zoomBy(factor, about) {
        const { zoom, fitting } = this.#layout();
        const zoomed = clamp(zoom * factor, Math.min(fitting, 1), greatestZoom);
        this.#zoom = zoomed;
        const box = this.#canvas.getBoundingClientRect();
        const middle = [box.x + box.width / 2, box.y + box.height / 2];
        this.#pan((about ?? middle).map((place, axis) => (place - middle[axis]) * (1 - zoomed / zoom)));
    }

    #requestDraw() {
        if (this.#drawPending) return;
        this.#drawPending = true;
        requestAnimationFrame(() => {
            this.#drawPending = false;
            this.#draw();
        });
    }

    #draw() {
        if (!this.#images) return;
        const { canvas, zoom, extent } = this.#layout();
        this.#centre = this.#centre.map((place, axis) => {
            const margin = Math.min(canvas[axis] / extent[axis], 1) / 2;
            return clamp(place, margin, 1 - margin);
        });
        const [width, height] = canvas.map(Math.round);
        if (this.#canvas.width !== width || this.#canvas.height !== height) {
            Object.assign(this.#canvas, { width, height });
        }
        const corner = this.#centre.map((place, axis) => Math.round(canvas[axis] / 2 - place * extent[axis]));
        this.#divider.confine(corner[0] / width, (corner[0] + extent[0]) / width);
        this.gpu.draw(this.program, { ...this.#images, corner, zoom, divider: this.#divider.place * width }, null);
        element("zoom-level", HTMLElement).textContent = `${Math.round(zoom * 100)}%`;
    }

    #listenToPointers() {
        const canvas = this.#canvas;
        /** @type {Map<number, number[]>} */
        const pressed = new Map();
        canvas.onpointerdown = (event) => {
            if (event.button !== 0) return;
            canvas.setPointerCapture(event.pointerId);
            pressed.set(event.pointerId, [event.clientX, event.clientY]);
        };
        canvas.onpointerup = canvas.onpointercancel = (event) => pressed.delete(event.pointerId);
        canvas.onpointermove = (event) => {
            const before = pressed.get(event.pointerId);
            if (!before) return;
            const now = [event.clientX, event.clientY];
            pressed.set(event.pointerId, now);
            this.#pan(now.map((place, axis) => (place - before[axis]) / pressed.size));
            const other = [...pressed.values()].find((place) => place !== now);
            if (!other) return;
            const [spanNow, spanBefore] = [now, before].map(([x, y]) => Math.hypot(x - other[0], y - other[1]) + 1);
            this.#zoomBy(spanNow / spanBefore, now.map((place, axis) => (place + other[axis]) / 2));
        };
        element("stage", HTMLElement).addEventListener("wheel", (event) => {
            event.preventDefault();
            const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
            // A trackpad's pinch arrives as small steps with the control key.
            this.#zoomBy(2 ** (-pixels / (event.ctrlKey ? 100 : 300)), [event.clientX, event.clientY]);
        }, { passive: false });
    }

    #listenToKeys() {
        const stride = 48;
        /** @type {Record<string, () => void>} */
        const actions = {
            ArrowLeft: () => this.#pan([stride, 0]),
            ArrowRight: () => this.#pan([-stride, 0]),
            ArrowUp: () => this.#pan([0, stride]),
            ArrowDown: () => this.#pan([0, -stride]),
            "+": () => this.#zoomBy(zoomStep),
            "=": () => this.#zoomBy(zoomStep),
            "-": () => this.#zoomBy(1 / zoomStep),
            "0": () => this.#fit(),
        };
        this.#canvas.onkeydown = (event) => {
            if (!(event.key in actions) || event.ctrlKey || event.metaKey || event.altKey) return;
            event.preventDefault();
            actions[event.key]();
        };
    }
}

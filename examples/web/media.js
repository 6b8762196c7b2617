// Files in and out.
import { TooLarge } from "./gpu.js";

/** @typedef {{name: string, width: number, height: number, frame: ImageBitmap | HTMLVideoElement}} Media */

// The canvas and the saved PNG are sRGB, so the browser converts a picture that has another profile.
/** @type {ImageBitmapOptions} */
const straightSrgb = { premultiplyAlpha: "none", colorSpaceConversion: "default" };

/**
 * @param {File} file
 * @returns {Promise<Media>}
 */
async function openPicture(file) {
    const frame = await createImageBitmap(file, straightSrgb);
    return { name: file.name, width: frame.width, height: frame.height, frame };
}

/**
 * @param {HTMLVideoElement} video
 * @param {number} seconds
 */
async function seek(video, seconds) {
    video.currentTime = seconds;
    if (video.seeking && !video.error) await new Promise((resolve) => { video.onseeked = video.onerror = resolve; });
}

/**
 * A recorded WebM stores no duration. The browser learns it by seeking past the end.
 * @param {HTMLVideoElement} video
 */
async function findDuration(video) {
    if (Number.isFinite(video.duration)) return;
    await seek(video, Number.MAX_SAFE_INTEGER);
    await seek(video, 0);
}

/**
 * @param {File} file
 * @returns {Promise<Media>}
 */
async function openVideo(file) {
    const frame = Object.assign(document.createElement("video"), { muted: true, playsInline: true });
    frame.preload = "auto";
    frame.src = URL.createObjectURL(file);
    await new Promise((resolve) => { frame.onloadeddata = frame.onerror = resolve; });
    if (!frame.error) await findDuration(frame);
    frame.loop = true;
    const media = { name: file.name, width: frame.videoWidth, height: frame.videoHeight, frame };
    if (media.width > 0 && !frame.error) return media;
    closeMedia(media);
    throw new Error(`“${file.name}” is not a picture or a video that this browser can read.`);
}

/**
 * A file whose type does not say that it is a video may still be one.
 * @param {File} file
 */
export function openMedia(file) {
    return file.type.startsWith("video/") ? openVideo(file) : openPicture(file).catch(() => openVideo(file));
}

/** @param {Media} media */
export const isPlaying = ({ frame }) => frame instanceof HTMLVideoElement && !frame.paused;

/**
 * A video may change its size as it plays.
 * @param {Media} media
 */
export function followVideoSize(media) {
    const { frame } = media;
    if (frame instanceof HTMLVideoElement) Object.assign(media, { width: frame.videoWidth, height: frame.videoHeight });
}

const videoCanvas = document.createElement("canvas");

/**
 * WebGL would take a video's stored pixels, which need not be square, so a frame is drawn at its display size first.
 * @param {Media} media
 */
export function currentFrame({ frame, width, height }) {
    if (frame instanceof ImageBitmap) return frame;
    Object.assign(videoCanvas, { width, height }).getContext("2d")?.drawImage(frame, 0, 0, width, height);
    return videoCanvas;
}

/** @param {Media} media */
export function closeMedia({ frame }) {
    if (frame instanceof HTMLVideoElement) {
        frame.pause();
        URL.revokeObjectURL(frame.src);
    } else {
        frame.close();
    }
}

/**
 * @param {ImageData} image
 * @param {string} name
 */
export async function savePng(image, name) {
    // A 2D canvas would premultiply, and lose the colour of faint pixels.
    const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
    canvas.getContext("bitmaprenderer")?.transferFromImageBitmap(await createImageBitmap(image, straightSrgb));
    /** @type {Blob | null} */
    const png = await new Promise((resolve) => canvas.toBlob(resolve));
    if (!png) throw new TooLarge(`This browser cannot save a picture of ${image.width} × ${image.height}.`);
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(png), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

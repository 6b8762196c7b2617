// Files in and out.

/** @typedef {{name: string, width: number, height: number, frame: ImageBitmap | HTMLVideoElement}} Media */

// The filters take a file's own numbers, as the command does.
/** @type {ImageBitmapOptions} */
const untouched = { premultiplyAlpha: "none", colorSpaceConversion: "none" };

/**
 * @param {File} file
 * @returns {Promise<Media>}
 */
async function openPicture(file) {
    const frame = await createImageBitmap(file, untouched);
    return { name: file.name, width: frame.width, height: frame.height, frame };
}

/**
 * @param {File} file
 * @returns {Promise<Media>}
 */
async function openVideo(file) {
    const frame = Object.assign(document.createElement("video"), { muted: true, loop: true, playsInline: true });
    frame.preload = "auto";
    frame.src = URL.createObjectURL(file);
    await new Promise((resolve) => { frame.onloadeddata = frame.onerror = resolve; });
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
    canvas.getContext("bitmaprenderer")?.transferFromImageBitmap(await createImageBitmap(image, untouched));
    /** @type {Blob | null} */
    const png = await new Promise((resolve) => canvas.toBlob(resolve));
    if (!png) throw new Error(`This browser cannot save a picture of ${image.width} × ${image.height}.`);
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(png), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

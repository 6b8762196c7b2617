// The button and the seek bar under a video.
import { element } from "./dom.js";

/**
 * Plays a video, until the function that this returns is called.
 * @param {HTMLVideoElement} video
 * @param {() => void} onChange called for each new frame, and when it starts or stops
 */
export function startPlayback(video, onChange) {
    const bar = element("playback", HTMLElement);
    const button = element("play", HTMLButtonElement);
    const seek = element("seek", HTMLInputElement);
    const onFrame = () => {
        request = video.requestVideoFrameCallback(onFrame);
        seek.disabled = !Number.isFinite(video.duration);
        if (!video.seeking) seek.valueAsNumber = video.currentTime / video.duration || 0;
        onChange();
    };
    let request = video.requestVideoFrameCallback(onFrame);
    video.onplay = video.onpause = () => {
        button.textContent = video.paused ? "Play" : "Pause";
        onChange();
    };
    // A browser may refuse to play unasked, and then the button offers to.
    const play = () => video.play().catch(() => { button.textContent = "Play"; });
    button.onclick = () => video.paused ? play() : video.pause();
    seek.oninput = () => { video.currentTime = seek.valueAsNumber * video.duration; };
    seek.disabled = !Number.isFinite(video.duration);
    bar.hidden = false;
    play();
    return () => {
        video.cancelVideoFrameCallback(request);
        video.onplay = video.onpause = null;
        bar.hidden = true;
    };
}

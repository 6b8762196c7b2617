// What lies over the picture: a message, and a sign of work.
import { element } from "./dom.js";

const closeButton = element("close-message", HTMLButtonElement);

/** @param {unknown} error or "" for no message */
export function report(error) {
    element("message-text", HTMLElement).textContent = error instanceof Error ? error.message : String(error);
}

closeButton.hidden = false;
closeButton.onclick = () => report("");
document.addEventListener("keydown", (event) => event.key === "Escape" && report(""));

/**
 * For an error after which the page cannot go on.
 * @param {unknown} error
 */
export function giveUp(error) {
    element("settings", HTMLFormElement).inert = true;
    element("stage", HTMLElement).classList.add("empty");
    report(error);
}

/** Resolves once what the page now holds has been painted. A hidden page paints nothing, and must not hang. */
const painted = () => new Promise((resolve) => {
    requestAnimationFrame(() => requestAnimationFrame(resolve));
    document.addEventListener("visibilitychange", resolve, { once: true });
    if (document.hidden) resolve(0);
});

/** The signs of the tasks that are running. @type {Set<{label: string}>} */
const signs = new Set();
const showNewestSign = () => { element("work", HTMLElement).textContent = [...signs].at(-1)?.label ?? ""; };

/**
 * Shows a sign while a task runs. A task that ends at once shows none, so that the sign does not flicker.
 * @template T
 * @param {string} label
 * @param {boolean} blocks whether the task may freeze the page, so that the sign must be painted before it starts
 * @param {() => Promise<T>} task
 */
export async function whileWorking(label, blocks, task) {
    const sign = { label };
    const raise = () => {
        signs.add(sign);
        showNewestSign();
    };
    const timer = setTimeout(raise, 200);
    if (blocks) {
        raise();
        await painted();
    }
    try {
        return await task();
    } finally {
        clearTimeout(timer);
        signs.delete(sign);
        showNewestSign();
    }
}

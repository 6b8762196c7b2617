// The playground's form.
import { element } from "./dom.js";

/** @typedef {ReturnType<typeof readSettings>} Settings */

const form = element("settings", HTMLFormElement);
const shrink = element("shrink", HTMLInputElement);

/** @param {string} name */
const choiceOf = (name) => /** @type {RadioNodeList} */ (form.elements.namedItem(name));

/** From the least to the greatest. */
export const scales = [...choiceOf("scale")].map((input) => Number(input.value));

/** Reads the form, and brings its own labels up to date. */
export function readSettings() {
    const values = new FormData(form);
    const settings = {
        shrinks: shrink.checked,
        scale: Number(values.get("scale")),
        left: String(values.get("left")),
        right: String(values.get("right")),
        strength: Number(values.get("strength")),
        stops: Math.abs(Number(values.get("sharpness"))),  // fewer stops are sharper, so the slider counts down
    };
    const stops = `${settings.stops.toFixed(2)} stops down`;
    form.classList.toggle("shrinks", settings.shrinks);
    element("strength-value", HTMLElement).textContent = settings.strength.toFixed(2);
    element("sharpness-value", HTMLElement).textContent = stops;
    element("sharpness", HTMLElement).setAttribute("aria-valuetext", stops);
    element("left-tag", HTMLElement).textContent = settings.left;
    element("right-tag", HTMLElement).textContent = settings.right;
    element("save", HTMLElement).textContent = `Save ${settings.right} as PNG`;
    return settings;
}

/**
 * "Shrink first" puts the truth on the left. When the truth goes, a side gets back the filter that it had before.
 * @param {() => void} onChange
 */
export function listenToSettings(onChange) {
    const lastFilters = new Map(["left", "right"].map((side) => [side, choiceOf(side).value]));
    form.oninput = (event) => {
        if (event.target === element("file", HTMLElement)) return;
        for (const [side, last] of lastFilters) {
            const choice = choiceOf(side);
            if (choice.value !== "truth") lastFilters.set(side, choice.value);
            else if (!shrink.checked) choice.value = last;
        }
        if (event.target === shrink && shrink.checked) choiceOf("left").value = "truth";
        readSettings();
        onChange();
    };
}

#pragma once

namespace upres {

/// What the last channel of a colour image with 2 or 4 channels means. If it is only padding, as in XRGB, make the view
/// with a Format such as bgrx8, which has 3 channels.
enum class Alpha {
    straight,       ///< Coverage. Colour is premultiplied for filtering, so hidden colour never shows.
    premultiplied,  ///< Coverage that colour has been multiplied by.
    independent,    ///< Data. It takes the colour's weights and steers nothing.
};

}  // namespace upres

#include "exr_layers.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <optional>
#include <utility>

#include "bytes.hpp"

namespace upres::files {
namespace {

/// The channels that make an image together, in its order, by the last word of their names. The first that fits wins.
const std::vector<std::vector<std::string>>& channel_sets() {
    static const std::vector<std::vector<std::string>> sets = {{"R", "G", "B", "A"},
                                                               {"R", "G", "B"},
                                                               {"RED", "GREEN", "BLUE", "ALPHA"},
                                                               {"RED", "GREEN", "BLUE"},
                                                               {"X", "Y", "Z", "W"},
                                                               {"X", "Y", "Z"},
                                                               {"Y", "RY", "BY"},
                                                               {"R", "G"},
                                                               {"U", "V"},
                                                               {"X", "Y"},
                                                               {"Y", "A"},
                                                               {"Y"}};
    return sets;
}

std::string prefix_of(const std::string& channel) {
    const std::size_t dot = channel.rfind('.');
    return dot == std::string::npos ? "" : channel.substr(0, dot);
}

/// Takes the channels that make an image out of those that share a prefix. There may be none.
std::vector<std::string> take_image_channels(std::vector<std::string>& group) {
    if (group.size() == 1) return std::exchange(group, {});
    for (const std::vector<std::string>& set : channel_sets()) {
        std::vector<std::string> taken;
        std::vector<std::string> left = group;
        for (const std::string& word : set) {
            const auto found = std::find_if(left.begin(), left.end(), [&](auto& name) { return ends_in(name, word); });
            if (found == left.end()) break;
            taken.push_back(*found);
            left.erase(found);
        }
        if (taken.size() < set.size()) continue;
        group = left;
        return taken;
    }
    return {};
}

/// A channel that belongs to no image, such as Z beside R, G and B, is a layer by itself.
std::vector<Layer> layers_of(const std::vector<Layer>& parts) {
    std::vector<Layer> layers;
    for (const auto& [part_name, part, part_channels] : parts) {
        std::map<std::string, std::vector<std::string>> groups;
        for (const std::string& channel : part_channels) groups[prefix_of(channel)].push_back(channel);
        for (auto& [prefix, group] : groups) {
            const std::vector<std::string> channels = take_image_channels(group);
            std::string name = prefix.empty() ? part_name : prefix;
            if (name.empty() && channels.size() == 1 && channels[0] != "Y") name = channels[0];  // not a picture
            if (!channels.empty()) layers.push_back({name, part, channels});
            for (const std::string& channel : group) layers.push_back({channel, part, {channel}});
        }
    }
    return layers;
}

/// Each channel as a layer by itself. Lone ones come first, as a part of X, Y and Z may precede a part of Z.
std::vector<Layer> channels_of(std::vector<Layer> layers) {
    std::stable_partition(layers.begin(), layers.end(), [](const Layer& layer) { return layer.channels.size() == 1; });
    std::vector<Layer> channels;
    for (const Layer& layer : layers) {
        for (const std::string& channel : layer.channels) channels.push_back({channel, layer.part, {channel}});
    }
    return channels;
}

std::string listed(const std::vector<Layer>& layers) {
    std::string names;
    for (const Layer& layer : layers) {
        for (const std::string& name : layer.name.empty() ? layer.channels : std::vector{layer.name}) {
            names += (names.empty() ? "" : ", ") + printable(name);
        }
    }
    return names;
}

std::optional<Layer> named_exactly(const std::vector<Layer>& layers, const std::string& name) {
    const auto found = std::find_if(layers.begin(), layers.end(), [&](auto& layer) { return layer.name == name; });
    return found == layers.end() ? std::nullopt : std::optional(*found);
}

std::optional<Layer> named_loosely(const std::vector<Layer>& layers, const std::string& name) {
    std::vector<Layer> found;
    std::copy_if(layers.begin(), layers.end(), std::back_inserter(found),
                 [&](auto& layer) { return ends_in(layer.name, name); });
    if (found.size() > 1)
        throw Error("has several layers that end in " + name + ", so name one in full: " + listed(found));
    return found.empty() ? std::nullopt : std::optional(found[0]);
}

/// A guess finds no channel inside a layer with a prefix: Z is not to find Normal.Z.
std::optional<Layer> named(const std::vector<Layer>& layers, const std::string& name, bool is_guess) {
    std::optional<Layer> layer = named_exactly(layers, name);
    if (!layer) layer = named_exactly(channels_of(layers), name);
    if (!layer) layer = named_loosely(layers, name);
    if (!layer && !is_guess) layer = named_loosely(channels_of(layers), name);
    return layer;
}

}  // namespace

bool ends_in(const std::string& name, const std::string& word) {
    return name.size() >= word.size() &&
           lower_case(("." + name).substr(name.size() - word.size())) == lower_case("." + word);
}

Layer chosen_layer(const std::vector<Layer>& parts, const LayerChoice& choice) {
    const std::vector<Layer> layers = layers_of(parts);
    if (!choice.name.empty()) {
        if (const std::optional<Layer> layer = named(layers, choice.name, !choice.required)) return *layer;
        if (choice.required) throw Error("has no layer " + choice.name + ": it has " + listed(layers));
    }
    for (const std::string& name : choice.usual) {
        if (const std::optional<Layer> layer = named(layers, name, true)) return *layer;
    }
    if (const std::optional<Layer> layer = named_exactly(layers, "")) return *layer;
    if (layers.size() == 1) return layers[0];
    throw Error("has several layers, so pick one as FILE:NAME or with --layer: " + listed(layers));
}

std::vector<std::string> channel_names(std::vector<std::string> source, int channels, bool pairs_are_vectors) {
    const auto count = static_cast<std::size_t>(channels);
    // Channels are dropped from the end, as an unused alpha is. But one that is left of several is their grey.
    if (source.size() < count || (source.size() > 2 && count == 1)) {
        const std::string prefix = source.empty() ? "" : source[0].substr(0, source[0].rfind('.') + 1);
        const bool is_grey = count == 1 || (count == 2 && !pairs_are_vectors);
        source.clear();
        for (const char letter : std::string(is_grey ? "YA" : "RGBA")) source.push_back(prefix + letter);
    }
    source.resize(count);
    return source;
}

}  // namespace upres::files

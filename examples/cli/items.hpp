// From the names and folders that were given as INPUT to a list of files.
#pragma once

#include <string>
#include <vector>

#include "companions.hpp"

namespace upres::cli {

/// It exists as one, or is written as one, with a last slash.
bool is_folder(const std::string& name);

/// The order in which people count: f2 before f10, and capitals among their small letters.
bool is_naturally_before(const std::string& a, const std::string& b);

/// A file that was given by its own name.
Item item_named(const std::string& name);

/// The job's inputs in the order given. A folder gives its pictures in natural order, and then those of its subfolders.
/// Throws files::Error if there are none.
std::vector<Item> items_of(const Job& job);

}  // namespace upres::cli

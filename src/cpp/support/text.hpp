#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "support/index.hpp"

namespace wraith {

std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);
std::string trimmed(std::string_view text);
bool starts_with(std::string_view text, std::string_view prefix);
bool ends_with(std::string_view text, std::string_view suffix);

bool contains(const std::vector<std::string>& list, std::string_view word);

/// A line of Fortran, up to any ! outside quotes.
std::string without_comment(const std::string& line);

/// The trimmed, nonempty pieces between any of the `separators`.
std::vector<std::string> split(std::string_view text, std::string_view separators);
std::string join(const std::vector<std::string>& pieces, std::string_view separator = ", ");

/// The letters to add, remove or replace that turn one word into the other.
Index edit_distance(std::string_view first, std::string_view second);
/// The candidate that the fewest edits turn into `word`.
std::string nearest(std::string_view word, const std::vector<std::string>& candidates);

/// As "412 MB" or "1.5 GB".
std::string describe_bytes(double bytes);

/// As "42 s", "3 min 20 s" or "5 h 12 min".
std::string describe_seconds(double seconds);

/// A 64-bit FNV-1a hash in hexadecimal, to name cache entries.
std::string fingerprint(std::string_view bytes);

}  // namespace wraith

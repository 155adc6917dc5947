#include <algorithm>

#include "io/namelist.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

void append_utf8(std::string& text, unsigned code) {
  const int extra = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(extra == 0 ? code : (0xff80U >> extra) | (code >> 6 * extra));
  for (int i = extra - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((code >> 6 * i) & 0x3f));
}

std::string from_utf16(std::string_view bytes, bool big_endian) {
  const auto unit = [&](Index at) {
    return static_cast<unsigned char>(bytes[at + (big_endian ? 0 : 1)]) * 256U +
           static_cast<unsigned char>(bytes[at + (big_endian ? 1 : 0)]);
  };
  std::string text;
  for (Index at = 0; at + 1 < length(bytes); at += 2) {
    unsigned code = unit(at);
    if (code >> 10 == 0x36 && at + 3 < length(bytes)) {  // a surrogate pair
      at += 2;
      code = 0x10000 + ((code & 0x3ff) << 10) + (unit(at) & 0x3ff);
    }
    append_utf8(text, code);
  }
  return text;
}

/// Without a mark, UTF-16 shows in the zero high bytes of its ASCII letters.
bool zeros_prevail(std::string_view bytes, Index first) {
  Index zeros = 0;
  for (Index at = first; at < length(bytes); at += 2) zeros += bytes[at] == '\0' ? 1 : 0;
  return 4 * zeros > length(bytes);
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  std::string decoded(bytes);
  if (starts_with(bytes, "\xfe\xff") || zeros_prevail(bytes, 0)) {
    decoded = from_utf16(bytes, true);
  } else if (starts_with(bytes, "\xff\xfe") || zeros_prevail(bytes, 1)) {
    decoded = from_utf16(bytes, false);
  }
  std::string text;
  for (Index at = starts_with(decoded, "\xef\xbb\xbf") ? 3 : 0; at < length(decoded); ++at) {
    if (decoded[at] == '\r' && decoded[at + 1] == '\n') continue;
    text += decoded[at] == '\r' ? '\n' : decoded[at];
  }
  return text;
}

}  // namespace wraith

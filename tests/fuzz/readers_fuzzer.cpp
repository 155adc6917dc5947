// Any bytes must give settings or an Error, and never a crash, a hang or another exception.

#include <cstdint>

#include "compat/sources.hpp"
#include "formula/interpreter.hpp"
#include "sweeps/field_store.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace wraith;
  const std::string text = decode_text({reinterpret_cast<const char*>(data), size});
  for (const NamelistGroup& group : parse_namelist(text, "file")) {
    for (const NamelistEntry& entry : group.entries) {
      parse_real(entry.value);
      parse_logical(entry.value);
    }
  }
  try {
    Vocabulary words{{8, 8, 8}};
    FieldStore placeholders;
    for (const char* name : {"vx", "vy", "vz", "s"}) words.fields[name] = placeholders.make_field();
    words.definitions.emplace("w", Formula("file", "let", "w", "curl(v)"));
    Interpreter(words).interpret(Formula("file", "terms", "v", text));
  } catch (
      const Error&) {  // NOLINT(bugprone-empty-catch): the text may still suit the readers below
  }
  try {
    const Makefile makefile = parse_makefile(text, "file");
    Input input(text, "file");
    const Request request;
    choose_build(Sources(request, &input, makefile));
    input.refuse_unknown_keys();
  } catch (const Error&) {
    return 0;
  }
  return 0;
}

// OCCT follows a CAD file's references without limit. These refuse, with InputError, those that loop, that nest deep
// enough to exhaust the stack, or that multiply into more components than could be built.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace cusp {

struct Reference {
  std::size_t from = 0, to = 0;
  bool places_component = false;
};

/// `prefix` goes before an entity's number in a message.
void require_sound_nesting(std::vector<Reference> references, std::string_view prefix);

/// Also refuses a number that is defined twice, on which OCCT can hang.
void require_sound_step(std::string_view text);
void require_sound_brep(std::string_view text);

}  // namespace cusp

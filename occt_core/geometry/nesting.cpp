#include "geometry/nesting.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <span>
#include <unordered_map>

#include "base/errors.hpp"

namespace cusp {
namespace {

constexpr int kDeepest = 256;
constexpr std::size_t kMostComponents = 1'000'000;

void require_depth(int depth) {
  if (depth > kDeepest) throw InputError(fmt::format("it nests over the limit of {} deep", kDeepest));
}

class Nesting {
 public:
  Nesting(std::span<const Reference> sorted, std::string_view prefix) : references_(sorted), prefix_(prefix) {}

  struct Contents {
    std::size_t components = 0;
    int depth = 0;
    bool is_counted = false;
  };

  Contents contents_of(std::size_t entity, int depth) {
    const auto first = std::partition_point(references_.begin(), references_.end(),
                                            [&](const Reference& reference) { return reference.from < entity; });
    if (first == references_.end() || first->from != entity) return {};
    const auto [known, is_new] = contents_.try_emplace(entity);
    Contents& contents = known->second;
    if (contents.is_counted) return contents;
    if (!is_new) throw InputError(fmt::format("it is damaged: {}{} contains itself", prefix_, entity));
    require_depth(depth);
    for (auto reference = first; reference != references_.end() && reference->from == entity; ++reference) {
      const Contents inner = contents_of(reference->to, depth + 1);
      require_depth(contents.depth = std::max(contents.depth, inner.depth + 1));
      if ((contents.components += inner.components + (reference->places_component ? 1 : 0)) > kMostComponents)
        throw InputError(fmt::format("it is over the limit of {} components", kMostComponents));
    }
    contents.is_counted = true;
    return contents;
  }

 private:
  std::span<const Reference> references_;
  std::string_view prefix_;
  std::unordered_map<std::size_t, Contents> contents_;
};

/// Each whole number that follows one of the marks.
std::vector<std::size_t> numbers_after(std::string_view marks, std::string_view text) {
  std::vector<std::size_t> numbers;
  for (std::size_t at = 0; (at = text.find_first_of(marks, at)) != std::string_view::npos;) {
    std::size_t number = 0;
    if (std::from_chars(text.data() + ++at, text.data() + text.size(), number).ec == std::errc())
      numbers.push_back(number);
  }
  return numbers;
}

/// Exporters leave apostrophes in names undoubled, so a string ends only at one before a comma or a bracket.
std::size_t end_of_string(std::string_view text, std::size_t at) {
  while ((at = text.find('\'', at + 1)) != std::string_view::npos) {
    const std::size_t next = text.find_first_not_of(" \t\n", at + 1);
    if (next == std::string_view::npos || text[next] == ',' || text[next] == ')') return at;
  }
  return text.size();
}

/// Only shapes and assemblies are followed: a style may rightly name the shape that holds it, and a pcurve its surface.
void add_step_references(std::string_view entity, const std::vector<std::size_t>& numbers,
                         std::vector<Reference>& references) {
  const auto has = [&](std::string_view word) { return entity.find(word) != std::string_view::npos; };
  constexpr std::array kShapes{"CURVE",
                               "FACE",
                               "EDGE",
                               "LOOP",
                               "SHELL",
                               "BREP",
                               "SOLID",
                               "REPLICA",
                               "MAPPED_ITEM",
                               "REPRESENTATION_MAP",
                               "SHAPE_REPRESENTATION"};
  if (numbers.size() > 2 && has("NEXT_ASSEMBLY_USAGE_OCCURRENCE")) {
    references.push_back({numbers[1], numbers[2], true});
  } else if (numbers.size() > 1 && std::any_of(kShapes.begin(), kShapes.end(), has) && !has("STYLE") &&
             !has("=PCURVE(")) {
    for (std::size_t i = 1; i < numbers.size(); ++i)
      references.push_back({numbers[0], numbers[i], i == 1 && has("MAPPED_ITEM")});
  }
}

}  // namespace

void require_sound_nesting(std::vector<Reference> references, std::string_view prefix) {
  std::stable_sort(references.begin(), references.end(), [](const auto& a, const auto& b) { return a.from < b.from; });
  Nesting nesting(references, prefix);
  for (const Reference& reference : references) nesting.contents_of(reference.from, 0);
}

void require_sound_step(std::string_view text) {
  std::vector<Reference> references;
  std::vector<std::size_t> defined;
  std::string entity;  // without strings, comments and blanks
  int brackets = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '\'') {
      at = end_of_string(text, at);
    } else if (c == '/' && text.substr(at, 2) == "/*") {
      at = std::min(text.find("*/", at + 2), text.size()) + 1;
    } else if (c == ';') {
      if (entity == "END-ISO-10303-21") break;
      const std::vector<std::size_t> numbers = numbers_after("#", entity);
      if (entity.starts_with('#') && !numbers.empty()) defined.push_back(numbers[0]);
      add_step_references(entity, numbers, references);
      entity.clear();
      brackets = 0;
    } else if (c > ' ') {
      if (c == '(') require_depth(++brackets);
      if (c == ')') --brackets;
      entity.push_back(c);
    }
  }
  std::sort(defined.begin(), defined.end());
  if (const auto twice = std::adjacent_find(defined.begin(), defined.end()); twice != defined.end())
    throw InputError(fmt::format("it is damaged: #{} is defined twice", *twice));
  require_sound_nesting(std::move(references), "#");
}

// Shapes are numbered backward, and each ends in a star. Only a compound may hold its own kind, each part of it with
// one of four marks for its orientation.
void require_sound_brep(std::string_view text) {
  const std::size_t start = text.find("\nTShapes ");
  if (start == std::string_view::npos) return;
  text.remove_prefix(start + 1);
  const std::vector<std::size_t> count = numbers_after(" ", text.substr(0, text.find('\n')));
  std::vector<Reference> references;
  for (std::size_t shape = count.empty() ? 0 : count[0], end = 0;
       shape > 0 && (end = text.find('*')) != std::string_view::npos; --shape, text.remove_prefix(end + 1)) {
    if (text.substr(0, end).find("\nCo\n") == std::string_view::npos) continue;
    for (const std::size_t part : numbers_after("+-ie", text.substr(0, end))) references.push_back({shape, part, true});
  }
  require_sound_nesting(std::move(references), "shape ");
}

}  // namespace cusp

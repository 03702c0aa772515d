#include "geometry/point_reader.hpp"

#include <fmt/core.h>

#include <array>
#include <optional>
#include <string>
#include <tuple>
#include <utility>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "geometry/height_mesh.hpp"

namespace cusp {
namespace {

constexpr std::size_t kLongestRow = 10'000;
constexpr int kMostTitleRows = 10'000;

using Fields = std::vector<std::string_view>;

/// With plain signs for the typographic minus and the no-break space.
std::string plain(std::string_view line) {
  std::string text(line);
  for (const auto& [from, to] : {std::pair<std::string_view, const char*>("\xE2\x88\x92", "-"), {"\xC2\xA0", " "}}) {
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos;) text.replace(at, from.size(), to);
  }
  return text;
}

/// Separators between quotes do not count. A run of spaces is one separator, and empty fields at the end are dropped.
Fields fields_of(std::string_view line, char separator) {
  Fields fields;
  bool quoted = false;
  for (std::size_t start = 0, i = 0; i <= line.size(); ++i) {
    if (i < line.size() && line[i] == '"') quoted = !quoted;
    if (i < line.size() && (quoted || (line[i] != separator && (separator != ' ' || line[i] != '\t')))) continue;
    std::string_view field = trim(line.substr(start, i - start));
    if (field.size() > 1 && field.front() == '"' && field.back() == '"')
      field = trim(field.substr(1, field.size() - 2));
    if (!field.empty() || separator != ' ') fields.push_back(field);
    start = i + 1;
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

std::optional<double> number_in(std::string_view field) {
  if (field.find(',') == std::string_view::npos) return to_number(field);
  std::string text(field);
  std::replace(text.begin(), text.end(), ',', '.');
  return to_number(text);
}

std::ptrdiff_t numbers_in(const Fields& fields) {
  return std::count_if(fields.begin(), fields.end(), [](auto field) { return number_in(field).has_value(); });
}

/// The separator that gives the most numbers. Spaces come before commas, which may be decimal ones.
char separator_of(std::string_view line) {
  char best = ' ';
  std::ptrdiff_t most = 0;
  for (const char separator : {';', '\t', ',', ' '}) {
    const Fields fields = fields_of(line, separator);
    const bool comma_at_end = std::any_of(fields.begin(), fields.end(), [](auto f) { return f.ends_with(','); });
    const bool space_within = std::any_of(fields.begin(), fields.end(), [&](std::string_view field) {
      return separator == ',' && numbers_in(fields_of(field, ' ')) + numbers_in(fields_of(field, ';')) > 2;
    });
    const std::ptrdiff_t score = 2 * numbers_in(fields) + (numbers_in(fields) == std::ssize(fields) ? 1 : 0);
    if (comma_at_end || space_within || score <= most) continue;
    std::tie(most, best) = std::pair(score, separator);
  }
  return best;
}

/// A spreadsheet's error, such as #N/A or #DIV/0!, is a point that has lost its x, and not a comment.
bool is_comment(std::string_view row) {
  if (!row.starts_with('#')) return row.starts_with("//");
  const Fields fields = fields_of(row, separator_of(row));
  const std::string_view word = fields.front().substr(1);
  return word.empty() || number_in(word) || word != upper_case(word) || numbers_in(fields) + 1 < std::ssize(fields) ||
         fields.size() < 3;
}

/// Such as 1,234: a whole number in some countries, and a fraction in others.
bool may_group_thousands(std::string_view field) {
  if (field.starts_with('-') || field.starts_with('+')) field.remove_prefix(1);
  const std::size_t comma = field.find(',');
  return comma >= 1 && comma <= 3 && field.size() == comma + 4 && field[0] != '0';
}

class PointReader {
 public:
  explicit PointReader(int axes) : axes_(axes) {}

  std::vector<Vec3> read(std::string_view text) {
    for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
      end = std::min(text.find('\n', start), text.size());
      ++line_;
      if (end - start > kLongestRow) refuse(line_, fmt::format("it is over the limit of {} characters", kLongestRow));
      if (points_.empty() && line_ > kMostTitleRows)
        throw InputError(fmt::format("it has no point in its first {} rows", kMostTitleRows));
      const std::string row = plain(text.substr(start, end - start));
      if (row.find_first_not_of(" \t,;\"#/\x1A") == std::string::npos) continue;
      const bool comment = is_comment(trim(row));
      if (points_.empty() && (comment || !begins_data(row))) {
        heading_ = row.substr(row.find_first_not_of("#/"));
        title_line_ = comment ? 0 : line_;
      } else if (!comment) {
        add(fields_of(row, separator_));
      }
    }
    if (points_.empty())
      throw InputError(axes_ == 3 ? "it has no row of three numbers, x y z" : "it has no row of two numbers, x y");
    refuse_doubts();
    return std::move(points_);
  }

 private:
  [[noreturn]] static void refuse(int line, const std::string& why) {
    throw InputError(fmt::format("line {}: {}", line, why));
  }

  /// A row that is mostly numbers is data, so that a mistyped first point is not taken for a title.
  bool begins_data(std::string_view row) {
    separator_ = separator_of(row);
    const Fields fields = fields_of(row, separator_);
    if (numbers_in(fields) < 2 || 2 * numbers_in(fields) <= std::ssize(fields)) return false;
    first_line_ = line_;
    width_ = fields.size();
    named_ = read_heading();
    // Of two values, a mistyped one leaves too few numbers to tell the row from a title.
    const Fields above = fields_of(heading_, separator_);
    if (axes_ == 2 && title_line_ > 0 && above.size() <= width_ && numbers_in(above) > 0)
      refuse(title_line_,
             fmt::format("'{}' may be a title or a mistyped point; begin a title with #", excerpt(heading_)));
    return true;
  }

  /// Takes the columns from the row above the data, if that names x, y and z, as in "id;Y (mm);X (mm);Z (mm)".
  bool read_heading() {
    std::array<std::optional<std::size_t>, 3> found;
    std::size_t column = 0;
    for (const std::string_view field : fields_of(heading_, separator_)) {
      if (separator_ == ' ' && (field.starts_with('(') || field.starts_with('['))) continue;
      const std::string name = lower_case(field) + " ";
      const bool is_axis = name[0] >= 'x' && name[0] <= 'z' && (name[1] < 'a' || name[1] > 'z');
      if (is_axis && !found[name[0] - 'x']) found[name[0] - 'x'] = column;
      ++column;
    }
    if (column != width_ || std::count(found.begin(), found.begin() + axes_, std::nullopt) > 0) return false;
    for (int axis = 0; axis < axes_; ++axis) columns_[axis] = found[axis].value_or(0);
    return true;
  }

  void add(const Fields& fields) {
    if (std::ssize(fields) < axes_)
      refuse(line_,
             fmt::format("it has {} of the {} values {}", fields.size(), axes_ == 3 ? "three" : "two", axes_text()));
    if (named_ ? fields.size() > width_ : fields.size() != width_) {
      refuse(line_, fmt::format("it has {} values, but line {} has {}{}", fields.size(), first_line_, width_,
                                separator_ == ',' ? "; with decimal commas, put semicolons between values" : ""));
    }
    if (points_.size() == kMostPoints)
      refuse(line_, fmt::format("the file is over the limit of {} points", kMostPoints));
    Vec3& point = points_.emplace_back();
    for (int axis = 0; axis < axes_; ++axis) {
      const std::string_view field = columns_[axis] < fields.size() ? fields[columns_[axis]] : "";
      point[axis] = number_in(field).value_or(kInfinity);
      if (!(std::abs(point[axis]) < 1e12)) {
        refuse(line_, fmt::format("{} must be a number, without a unit or grouped thousands, not '{}'", "xyz"[axis],
                                  excerpt(field)));
      }
      note_mark(field);
    }
    counts_rows_ = counts_rows_ && point.x == points_[0].x + static_cast<double>(points_.size() - 1);
  }

  void note_mark(std::string_view field) {
    const std::size_t at = field.find_first_of(".,");
    if (at == std::string_view::npos) return;
    if (mark_line_ == 0) std::tie(mark_line_, mark_, marked_) = std::tuple(line_, field[at], field);
    if (field[at] != mark_) {
      refuse(line_,
             fmt::format("'{}' and '{}' on line {} differ in their decimal mark; use one, and group no thousands",
                         excerpt(field), excerpt(marked_), mark_line_));
    }
    may_be_thousands_ = may_be_thousands_ && may_group_thousands(field);
  }

  void refuse_doubts() const {
    if (mark_ == ',' && separator_ != ';' && may_be_thousands_) {
      refuse(mark_line_, fmt::format("the comma in '{}' may be a decimal one or may group thousands; use decimal "
                                     "points, or semicolons between values",
                                     excerpt(marked_)));
    }
    if (named_ || std::cmp_equal(width_, axes_)) return;
    if (separator_ == ',' && mark_line_ == 0 && width_ > 3) {
      refuse(first_line_, fmt::format("its {} whole numbers may be {} with decimal commas; put semicolons "
                                      "between values, or name the columns in a row above",
                                      width_, axes_text()));
    }
    if (counts_rows_) {
      refuse(first_line_, "the first column may be x or may number the points; name the columns in a row above");
    }
  }

  const char* axes_text() const { return axes_ == 3 ? "x, y and z" : "x and y"; }

  int axes_;
  std::vector<Vec3> points_;
  int line_ = 0, title_line_ = 0, first_line_ = 0, mark_line_ = 0;
  std::string heading_, marked_;  // the row above the data, and the first value with a decimal mark
  char separator_ = ' ', mark_ = 0;
  std::size_t width_ = 0;
  std::array<std::size_t, 3> columns_{0, 1, 2};
  bool named_ = false, counts_rows_ = true, may_be_thousands_ = true;
};

}  // namespace

std::vector<Vec3> parse_points(std::string_view text, int axes) { return PointReader(axes).read(text); }

}  // namespace cusp

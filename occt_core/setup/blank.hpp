// The stock before any cut, and the fixtures, as the settings give them.
#pragma once

#include <filesystem>
#include <optional>

#include "geometry/part.hpp"
#include "setup/job.hpp"
#include "stock/height_field.hpp"
#include "stock/stock_model.hpp"

namespace cusp {

inline constexpr std::string_view kStockForms = "X0,Y0,Z0,X1,Y1,Z1, cylinder:X,Y,Z,D,H, margin:M or FILE";
inline constexpr std::string_view kFixtureForms = "X0,Y0,Z0,X1,Y1,Z1 or FILE";

/// What the `stock` setting says, in the model's coordinates once it is scaled and turned.
struct Blank {
  Box box;
  bool round = false;  ///< an upright cylinder that fills the box
  std::optional<double> margin = {};
  std::filesystem::path file = {};
  Mesh mesh = {};          ///< of the file, once it is placed
  bool is_closed = false;  ///< whether that encloses the stock; if not, all that is under it is stock
};

/// Each of these throws InputError.
Blank parse_blank(std::string_view text);
std::vector<Fixture> parse_fixtures(std::string_view text);
void require_contains(const Blank& blank, const Part& part);

/// The models that `stock` and `fixture` name.
std::vector<std::filesystem::path> setup_files(const Settings& settings);

/// Its surface. A cylinder is a prism that encloses it.
Mesh mesh_of(const Blank& blank);

/// The height field, fine enough for a cutter of this radius. Throws InputError if it would be too large.
HeightField height_field_of(const Blank& blank, double smallest_radius);
/// The same in the coordinates of a frame.
HeightField height_field_of(const Blank& blank, double smallest_radius, const Frame& frame);
/// The solid. Its samples are 0.1 to 0.3 mm apart, or more on a stock of over a third of a square metre of surface.
StockModel stock_model_of(const Blank& blank, double smallest_radius, Progress& progress);

}  // namespace cusp

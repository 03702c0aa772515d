// What a toolpath meets as it cuts the stock.
#pragma once

#include <optional>

#include "stock/height_field.hpp"

namespace cusp {

/// The most of something, and the tip where it happens.
struct Peak {
  double value = 0;
  Vec3 tip;
};

/// Feed moves from `first` to before `end`, and the most that they meet.
struct Window {
  std::size_t first = 0, end = 0;
  double section = 0;
  bool above_flute = false;
};

/// Sections and widths are averages over one cutter radius of travel, which evens out the grid.
struct Loads {
  std::vector<Window> windows;  ///< those that cut, in order; a long move is in several
  double volume = 0;
  Peak section;                       ///< of any cut, in mm2
  Peak width;                         ///< of a cutting move: its section over its depth
  Peak plunge;                        ///< how far a move that falls at over 45° goes into stock
  Peak rapid;                         ///< how far a rapid move does
  double cutting = 0;                 ///< the length of the cutting moves
  double through_air = 0;             ///< the part of it that removes nothing
  std::optional<Vec3> shank, holder;  ///< the first tip at which stock is cut above the flute, or touches a collar
};

/// Cuts the toolpath from the stock, and adds what it meets to `loads`. Without `straight_rapids`, a rapid move meets
/// all that is in its box.
Loads simulate(const Toolpath& toolpath, HeightField& stock, Progress& progress, bool straight_rapids = true,
               Loads loads = {});

}  // namespace cusp

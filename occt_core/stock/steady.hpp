// Steady cutting: the feed falls where the cut is heavy, and rises where it is light.
#pragma once

#include <vector>

#include "stock/height_field.hpp"

namespace cusp {

struct Steadying {
  Interval shares;        ///< of each move's own feed, that it may be given
  double fastest = 0;     ///< feed of the machine
  double resolution = 0;  ///< of the program
  double error = 0;       ///< by which dividing a move may shift it
};

/// About one cutter radius of a cut, and what it removes.
struct Bite {
  double length = 0;
  double section = 0;            ///< mm2
  double before = 0, after = 0;  ///< feeds; if there are several, the highest

  double rate_before() const { return section * before; }
  double rate_after() const { return section * after; }
};

/// For each bite, the feed that comes nearest to one rate of removal.
std::vector<double> feeds_for(const std::vector<Bite>& bites, const Steadying& limits);

/// Gives the cutting moves the feeds that come nearest to one rate of removal, and divides a long one where its feed
/// must change. The rate is that of the typical cut at its own feed. The toolpath is cut from the stock.
std::vector<Bite> steady(Toolpath& toolpath, HeightField& stock, const Steadying& limits, Progress& progress);

}  // namespace cusp

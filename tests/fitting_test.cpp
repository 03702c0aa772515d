#include "toolpath/fitting.hpp"

#include "tests/support.hpp"

namespace cusp::test {
namespace {

/// A ball of radius 3 on the top of a block.
class Refitting : public testing::Test {
 protected:
  Refitting() {
    for (int i = 0; i <= 1000; ++i) stations_.push_back({{0.08 * i, 10 + 4 * std::sin(0.02 * i), 3}, kUp});
    fits_ = fitter_.fits_of(stations_, {});
    memory_.keep(stations_, fits_);
  }

  /// How many of these end where one of the first fits did.
  std::ptrdiff_t kept_among(const std::vector<Fit>& fits) const {
    return std::ranges::count_if(fits, [&](const Fit& fit) {
      return std::ranges::any_of(fits_, [&](const Fit& old) { return old.move.to == fit.move.to; });
    });
  }

  double farthest_station_from(const std::vector<Fit>& fits) const {
    Toolpath path;
    path.start = fitter_.tip_at(stations_.front());
    path.moves = fitter_.moves_of(fits, stations_.back(), Motion::kCut);
    const Polyline tips = flatten(path, 1e-4);
    double farthest = 0;
    for (const Station& station : stations_) {
      double least = kInfinity;
      for (std::size_t i = 1; i < tips.size(); ++i)
        least = std::min(least, distance_to_segment(station.centre - 3 * kUp, tips[i - 1], tips[i]));
      farthest = std::max(farthest, least);
    }
    return farthest;
  }

  TriangleTree tree_{box_mesh({0, 0, -5}, {80, 20, 0})};
  Finish finish_{0.02, 0.002};
  Fitter fitter_{ContactModel(tree_, {1, 3}, 0, -5), finish_, {}};
  Stations stations_;
  std::vector<Fit> fits_;
  FitMemory memory_;
};

TEST_F(Refitting, AChangeLeavesTheMovesAwayFromItAlone) {
  ASSERT_GT(fits_.size(), 20);
  EXPECT_EQ(kept_among(fitter_.fits_of(stations_, memory_)), fits_.size());
  stations_.insert(stations_.begin() + 40, {stations_[40].centre + Vec3{0, 1, 0}, kUp});
  const std::vector<Fit> fits = fitter_.fits_of(stations_, memory_);
  EXPECT_GE(kept_among(fits), fits_.size());
  EXPECT_LT(kept_among(fitter_.fits_of(stations_, {})), fits_.size() - 3);
  EXPECT_LT(farthest_station_from(fits), finish_.fit_width(3) + 2e-4);
}

TEST_F(Refitting, AMoveIsNotKeptIfOneOfItsStationsHasShifted) {
  Random random(3);
  for (int trial = 0; trial < 12; ++trial) {
    stations_[static_cast<std::size_t>(random.between(0, 1001))].centre.y += 0.05;
    const std::vector<Fit> fits = fitter_.fits_of(stations_, memory_);
    EXPECT_LT(farthest_station_from(fits), finish_.fit_width(3) + 2e-4);
    for (std::size_t i = 1; i < fits.size(); ++i) EXPECT_EQ(fits[i].from, fits[i - 1].move.to);
  }
}

}  // namespace
}  // namespace cusp::test

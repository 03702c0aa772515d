#pragma once

#include <vector>

#include "job/result.hpp"

namespace cusp {

/// Even dots on the surface that is seen from above, each with what all the operations together leave on it.
struct FinishMap {
  struct Dot {
    Vec3 point, normal;
    double left = 0;
  };
  std::vector<Dot> dots;
  double spacing = 0;
  Finish finish;  ///< by which to colour them: the coarsest that is promised, or in roughing a millimetre
};

/// About `count` dots, and then the worst of the shortfalls and gouges, which could otherwise fall between them.
FinishMap finish_map(const Result& result, std::size_t count, Progress& progress);

}  // namespace cusp

#pragma once

#include "cutter/contact.hpp"
#include "geometry/part.hpp"
#include "toolpath/finish.hpp"
#include "toolpath/region.hpp"

namespace cusp {

/// What is to be finished, with what, and how well. Strategies plan it and the survey judges it.
struct Task {
  const Part& part;
  ContactModel contact;
  Region region;
  Finish finish;

  double radius() const { return contact.radius(); }
  /// The least distance between passes on a plane. A sharp cutter counts as slightly round, to keep the work in bounds.
  double step() const { return finish.step(std::max(contact.corner(), radius() / 8)); }
};

}  // namespace cusp

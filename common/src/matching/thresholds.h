#pragma once

namespace polyframe {

/// Every number by which a picture is held to be made from another. Levels run from 0 to 255.
///
/// The margins in brackets were measured on 13 phone and stereo files at 800 pixels, in 110 chains of edits that hide
/// nothing (fair) and 50 of boxes, blurs and pasted pictures (hiding). Those of detail and colour are of the worst
/// cell.
struct Thresholds {
  // Verifying. These decide what is written.
  double finest_sample = 1.5;  ///< In pixels of the coarser picture.
  int most_samples = 1024;     ///< Along the original's longer side.
  int least_samples = 300;     ///< Along the longer side of a crop, if its pixels allow.
  double least_verified = 0.5; ///< The share of the picture, without its borders. [Fair: over 0.99]
  /// The share of the original's lively cells that are alike before any fit. [95% of fair: over 0.92; hiding: 0.7]
  double least_recognised = 0.4;
  double lively = 3;   ///< The standard deviation of such a cell, in levels.
  double alike = 0.75; ///< A correlation.
  /// In levels: detail that noise reduction leaves. [98% of fair lose under 0.32; hiding usually loses 16]
  double clear_detail = 0.8;
  double faint_detail = 0.2; ///< Detail whose loss counts only beside a cell that has failed.
  double halo = 0.3;         ///< Of the detail in a neighbour.
  /// Of what the picture's cells usually keep. [98% of fair keep over 0.62; hiding usually keeps none]
  double least_detail_kept = 0.4;
  double least_usual_detail = 0.25; ///< What they must usually keep. [Fair: over 0.78]
  double soft_detail = 0.6;         ///< Below this, maps are softened as their picture was.
  /// In levels, beyond what the fit leaves in cells that are alike. [95% of fair: under 1.7; hiding: usually 200]
  double colour_error = 8;
  double colour_spread = 2.5;
  double flat = 2;              ///< In levels.
  double widest_gap = 0.25;     ///< Of the longer side: cells without evidence between two that have failed.
  double margin = 0.025;        ///< Of the longer side, around such cells.
  double border_colour = 0.5;   ///< The share of a line that has it.
  double border_content = 0.05; ///< The share of a line that may still show the original.
  double border_edge = 0.1;     ///< The share of its last line at which the picture visibly begins.
  double border_fill = 0.05;    ///< The share of all that lies beyond the original, for a colour to be a border's.
  double least_foreign = 0.005; ///< The share of the picture, for anything else there to count.
  double better = 0.002;        ///< The share by which a less simple geometry must verify more.
  double as_well = 0.1;         ///< The share by which the other eye's geometry may verify less.
  double least_work = 0.003;    ///< The share of a map that must be painted for its loss to be named.
  int paint = 16;               ///< In levels: a difference in a map that no filter or rounding explains.
  double same_place = 0.6;      ///< In pixels of the coarser picture, between two eyes' centres,
  double same_edit = 3;         ///< and in units of that, between their corners,
  double same_size = 2;         ///< and between their sizes.
  double unequal_tones = 8;     ///< In levels. Above what a crop changes by showing each eye other things.

  // Proposing. All that these let through is verified, so a wrong one costs time or a notice, and never a wrong map.
  double same_shape = 0.02;       ///< The logarithm of the ratio of two aspect ratios.
  double least_glance = 0.3;      ///< A correlation that is worth a closer look,
  double likely_glance = 0.6;     ///< one that tells a mirror or a turn,
  double sure_glance = 0.995;     ///< one that ends the look at other turns,
  double tie = 0.002;             ///< and a difference between two that says nothing.
  double whole_frame_gap = 3;     ///< In pixels: up to here, no other place is searched for.
  double rival = 1.5;             ///< A second place that differs by less than this factor makes the first a guess.
  double match_tolerance = 0.012; ///< Of the diagonal, for features that agree,
  double same_guess = 0.015;      ///< and for two guesses that are one.
  double weak_support = 4;        ///< Corners and edges look much alike, so with fewer features than this,
  double weak_difference = 0.012; ///< the pixels must be nearly the same.
  double likely_support = 8;      ///< Features that tell a mirror or a turn.
  double rival_support = 0.25;    ///< Of a proven guess's, for another to be tried.
  double same_growth = 1.4;       ///< The factor by which the sizes of matched features may disagree.
  double feature_place = 0.4;     ///< How far one may be off, in its own size.
  double sure_match = 0.6;        ///< The doubt up to which a match counts in full.
  double most_turn = 0.3;         ///< The tangent of the angle at which features are still found again.
  double least_squareness = 0.8;  ///< The sine of the angle between the axes. A shear of 30 degrees has 0.87.
  double most_stretch = 1e4;
  double most_foreshortening = 3;  ///< Between the nearest and the farthest corner.
  double least_share_after = 0.15; ///< The overlap must be this much of the new picture,
  double least_share_before = 0.5; ///< or this much of the old.
  int least_patches = 6;
  double least_agreeing = 0.6; ///< The share of the patches,
  double hopeless = 0.25;      ///< that below which finer ones are not tried,
  double most_astray = 0.2;    ///< and that which is alike but out of place, as in another view of the scene.
  double related = 0.5;        ///< The correlation of patches whose misfit is a measure for all,
  double comparable = 0.6;     ///< and of those whose sharpness is.
  double astray_misfit = 0.4;  ///< In cells.
  double astray_gain = 0.6;    ///< The share of a patch's difference that moving it would remove.
  double same_sharpness = 1.1;
  double settled = 0.02;      ///< In cells: a move that ends a fit.
  double standard_errors = 3; ///< How far a simpler geometry may lie from the measured one,
  double whole_pixel = 0.3;   ///< and in pixels at least. Resizing by picking pixels is off by a quarter of one.
  double under_half = 0.45;   ///< In pixels: a resize that cannot be taken for a crop.
  double upright = 0.15;      ///< In pixels at the edge: a lean or an offset that is taken for none.
};

inline constexpr Thresholds thresholds;

} // namespace polyframe

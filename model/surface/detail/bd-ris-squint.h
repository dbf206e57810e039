// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SQUINT_H
#define BD_RIS_SQUINT_H

#include "bd-ris-recipe.h"

#include "ns3/bd-ris-ofdm-band.h"

namespace ns3::bdris::detail
{

/// \return whether the beams of \p array may squint noticeably over \p band
bool MaySquint(const OfdmBand& band, const ArrayGeometry& array);

/// \return a row for each node of \p channel, as Recipe::spectrum takes it
std::shared_ptr<const ChannelMatrix> GetSpectrum(const BandChannel& channel);

/**
 * Makes configurations that were designed at the carrier serve the whole band, where they would
 * squint. Each listens to one wave at the carrier. At other frequencies that wave, and the one that
 * leads to the station, turn into a few further dimensions, and a fully connected surface can map
 * those too. The best map solves an orthogonal Procrustes problem.
 *
 * \param recipe of the configurations; without a spectrum they stay as they are
 * \param array the surface's elements
 * \param reciprocal whether they must be symmetric
 * \param configurations each is replaced if that brings noticeably more power over the band
 */
void CorrectSquint(const Recipe& recipe,
                   const ArrayGeometry& array,
                   bool reciprocal,
                   std::vector<ScatteringMatrix>& configurations);

} // namespace ns3::bdris::detail

#endif // BD_RIS_SQUINT_H

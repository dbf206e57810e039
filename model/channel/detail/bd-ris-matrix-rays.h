// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_MATRIX_RAYS_H
#define BD_RIS_MATRIX_RAYS_H

#include "ns3/bd-ris-path.h"
#include "ns3/matrix-based-channel-model.h"

namespace ns3::bdris::detail
{

/// One draw of a MatrixBasedChannelModel between two isotropic antennas, without any path loss.
struct MatrixRays
{
    double straight = 0; ///< The amplitude of the line of sight; 0 if there is none.
    /// The other paths. Their phases are relative to the line of sight's, and their delays are
    /// what they take beyond the straight line's.
    Paths others;
};

/**
 * \param model has just returned \p matrix
 * \param matrix its channel between one vertical, isotropic antenna at each end
 * \param from one end, which has a node
 * \param to the other, likewise
 * \param frequency of the carrier, in Hz
 * \return the rays from \p from to \p to, or the clusters if the model keeps no rays
 * \throws Error if the model does not give a delay and four angles for each cluster
 */
MatrixRays ReadRays(const MatrixBasedChannelModel& model,
                    const MatrixBasedChannelModel::ChannelMatrix& matrix,
                    const Ptr<MobilityModel>& from,
                    const Ptr<MobilityModel>& to,
                    double frequency);

} // namespace ns3::bdris::detail

#endif // BD_RIS_MATRIX_RAYS_H

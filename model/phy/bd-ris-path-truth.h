// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_PATH_TRUTH_H
#define BD_RIS_PATH_TRUTH_H

#include "ns3/bd-ris-delay.h"

namespace ns3::bdris
{

/// \ingroup bd-ris
/// The truth about one target's line of sight through one surface in one burst. It is for the log.
struct PathTruth
{
    uint32_t target = 0;  ///< The controller's number for the target.
    uint32_t surface = 0; ///< The surface's number.
    bool visible = false; ///< Whether both hops have a line of sight.
    double snr = 0;       ///< After the matched filter, over all antennas and pilots; not in dB.
    /// The Fisher information on the surface's Unknowns, for the configurations really applied.
    Eigen::Matrix3d information = Eigen::Matrix3d::Zero();
    /// What no configurations could exceed, with every pilot usable and thermal noise alone.
    Eigen::Matrix3d limit = Eigen::Matrix3d::Zero();
    /// The SNR if the whole surface were focused on the target for the whole burst; not in dB.
    double focusedSnr = 0;
    bool orderLost = false; ///< Whether the surface had a part, and its order had not arrived.
    /// The error that the other paths cause in the estimate of each Coordinate, to first order.
    /// It is NaN where OFDM pilots meet echoes, since their receiver fits those.
    Direction bias = Direction::Zero();
    /// The delay that OFDM pilots should measure, and its bound for the configurations applied.
    Delay delay = {};
    Delay delayLimit = {};  ///< The bound that no configurations could beat.
    double clockOffset = 0; ///< The part of that delay which is the clock's, in s.
    /// The energy that other cells leave in the matched filter's outputs, on the scale of the SNR.
    double interference = 0;

    /// Stands for the surface's number in the truth about the direct path to the station.
    static constexpr uint32_t DIRECT = 0xfffffffe;
};

} // namespace ns3::bdris

#endif // BD_RIS_PATH_TRUTH_H

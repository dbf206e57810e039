// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_PATH_FIT_H
#define BD_RIS_PATH_FIT_H

#include "ns3/bd-ris-ofdm-band.h"

#include <optional>

namespace ns3::bdris::detail
{

/// The delays around a first path, from a few cells before it to about twenty after. What the
/// tones hold of them fits in a few dozen values, however many tones there are.
struct DelayGate
{
    /// Makes the gate in \p band for paths whose spectra \p pathNodes hold.
    DelayGate(const OfdmBand& band, const ToneBasis& pathNodes);

    /// \return the wave, of unit energy, that comes \p delay cells after the gate's middle
    CVector GetWave(double delay) const;

    OfdmBand band;   ///< The tones.
    ToneBasis nodes; ///< The frequencies of the values.
    /// The nodes mirror each other as the tones do. For the first half of each, these are the parts
    /// of the nodes' columns that are even and odd about the carrier, in turn.
    RMatrix folded;
    CMatrix interpolation;      ///< Takes a path's spectrum from its own nodes to these.
    std::vector<double> places; ///< The delays at which echoes are looked for, in cells.
    CMatrix waves;              ///< GetWave() for each of them.
};

/// What the receiver expects of the first path, and where it looks for it.
struct PathModel
{
    /// Gives the columns h and its derivatives for a direction, as PathInformation takes them.
    std::function<CMatrix(const Direction&)> observe;
    Unknowns unknowns;    ///< The coordinates to estimate.
    Direction aim;        ///< Where the search starts.
    Direction sharpness;  ///< The inverse of the RMS beamwidth in each Coordinate.
    double reach;         ///< How far from the aim an estimate is believed, in RMS beamwidths.
    uint32_t echoes;      ///< The most that may be fitted.
    double echoThreshold; ///< The energy at which an echo is detected.
};

/// The first path, as fitted.
struct FittedPath
{
    Direction direction;         ///< Where it comes from.
    PathInformation information; ///< Its delay, and the bounds with the echoes unknown too.
    double amplitude;            ///< |β|.
    double snr;                  ///< Its energy, as far as the echoes could not explain that too.
    double unexplained;          ///< The energy at its delay that it does not explain.
    double quadrature; ///< The part of that which, turned by 90°, would have moved the direction.
};

/**
 * Finds the first path's direction and delay by maximum likelihood. Echoes are added one by one,
 * while they stand out from the noise and disturb it. Each has a delay, and a free amplitude in
 * every output, so an echo may be several waves, or come by another path to the station.
 *
 * \param gate for the band and the model's nodes
 * \param model the first path's
 * \param tones a column for each output, with unit noise
 * \param delay roughly the first path's, in s
 * \return the path, or nothing if none within reach fits
 */
std::optional<FittedPath> FitFirstPath(const DelayGate& gate,
                                       const PathModel& model,
                                       const CMatrix& tones,
                                       double delay);

} // namespace ns3::bdris::detail

#endif // BD_RIS_PATH_FIT_H

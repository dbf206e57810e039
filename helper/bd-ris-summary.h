// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SUMMARY_H
#define BD_RIS_SUMMARY_H

#include "ns3/bd-ris-diagnosis.h"
#include "ns3/bd-ris-records.h"

#include <cstdint>
#include <ostream>
#include <vector>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * A run's accuracy in a few figures, in memory that does not grow with the run. No fix is trimmed,
 * and each bound is the root of its mean square over the same bursts as the error beside it.
 * A figure with nothing to go on is NaN.
 */
class Summary
{
  public:
    /// Counts \p record; a sink for the Monitor's trace source Burst.
    void Add(const BurstRecord& record);

    /// \return the bursts counted
    uint64_t GetBursts() const;
    /// \return the share of them with a position fix
    double GetFixShare() const;
    /// \return the same among those in view of two or more surfaces
    double GetFixShareInView() const;
    /// \return the RMS error of the angles of all surfaces, in rad
    double GetAngleRmse() const;
    /// \return the root of the mean CRB of those angles, in rad
    double GetAngleBound() const;
    /// \return the RMS error of the single-burst fixes, in m
    double GetPositionRmse() const;
    /// \return the bound on that error for the configurations applied, in m
    double GetPositionBound() const;
    /// \return the bound at the information limit, in m
    double GetPositionLimit() const;
    /// \return the RMS of each fix's error over its own bound, which a few vague fixes cannot sway
    double GetErrorOverBound() const;
    /// \return the position error that \p share of the fixes are within, to 0.05%, in m
    double GetPositionQuantile(double share) const;

    /// \return the error that \p share of all bursts are within, in m; a miss counts as infinite
    double GetQuantileOfAll(double share) const;
    /// \return the share of all bursts with a fix within \p distance (in m, to 0.05%) of the truth
    double GetShareWithin(double distance) const;
    /// \return the RMS of the errors that the receiver claims for its fixes, in m
    double GetPositionSigma() const;
    /// \return the RMS of the fixes' first-order bias from other paths, in m
    double GetPositionBias() const;

    /// \return the track's RMS error over the bursts with a fix, in m
    double GetTrackRmse() const;
    /// \return the RMS of the errors that the track claims over those bursts, in m
    double GetTrackSigma() const;
    /// \return the share of all bursts in which the track coasted: it went on without a fix
    double GetCoastingShare() const;
    /// \return the track's RMS error while it coasted, in m
    double GetCoastingRmse() const;
    /// \return the RMS of the errors that the track claimed while it coasted, in m
    double GetCoastingSigma() const;

    /// \return why the bursts without a fix had none
    const Diagnosis& GetDiagnosis() const;

    /// \return how often a target's burst was served by another station than the one before it
    uint64_t GetHandOvers() const;

    /// \return the pilots' time on the air, in s
    double GetAirtime() const;

    /// \return the mean bits of a burst's orders in compact form
    double GetCompactBits() const;
    /// \return the energy of the targets and the surfaces in all bursts, over the fixes, in J
    double GetEnergyPerFix() const;

    /// Writes the figures to \p out as a table, and explains a run with under 90% of fixes.
    void Print(std::ostream& out) const;

  private:
    /// A root mean square.
    struct Rms
    {
        double sum = 0;     ///< Of the squares.
        uint64_t count = 0; ///< Of the terms.

        /// Adds \p square, unless it is not finite.
        void Add(double square);
        /// \return the root of the mean
        double Get() const;
    };

    /// \return the error of the fix that has \p rank fixes at or below it, in m; NaN if none has
    double GetErrorAtRank(double rank) const;

    uint64_t m_bursts = 0;             ///< Counted.
    uint64_t m_handOvers = 0;          ///< Those that were the first after a hand-over.
    uint64_t m_inView = 0;             ///< Those in view of two surfaces.
    uint64_t m_fixesInView = 0;        ///< Those of them with a fix.
    Rms m_angleError;                  ///< In rad.
    Rms m_angleBound;                  ///< In rad.
    Rms m_error;                       ///< In m.
    Rms m_bound;                       ///< In m.
    Rms m_limit;                       ///< In m.
    Rms m_relative;                    ///< Error over bound.
    std::vector<uint64_t> m_histogram; ///< Of the error's logarithm.
    uint64_t m_reconfigurations = 0;   ///< In all.
    double m_controlBits = 0;          ///< In all.
    double m_compactBits = 0;          ///< In all.
    double m_targetEnergy = 0;         ///< In all, in J.
    double m_surfaceEnergy = 0;        ///< In all, in J.
    double m_airtime = 0;              ///< In all, in s.
    Rms m_sigma;                       ///< What the receiver claims for the fixes, in m.
    Rms m_bias;                        ///< The fixes' bias, in m.
    Rms m_trackError;                  ///< The track's error in bursts with a fix, in m.
    Rms m_trackSigma;                  ///< What the track claims in them, in m.
    Rms m_coastingError;               ///< The track's error in bursts without a fix, in m.
    Rms m_coastingSigma;               ///< What the track claims in them, in m.
    Diagnosis m_diagnosis;             ///< The causes of the misses.
};

} // namespace ns3::bdris

#endif // BD_RIS_SUMMARY_H

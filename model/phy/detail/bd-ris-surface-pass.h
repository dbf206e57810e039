// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SURFACE_PASS_H
#define BD_RIS_SURFACE_PASS_H

#include "bd-ris-surface-link.h"

#include "ns3/bd-ris-path-truth.h"

namespace ns3::bdris::detail
{

/// A surface as it was when a burst began.
struct SurfaceState
{
    const Surface* surface = nullptr; ///< The surface itself.
    Endpoint end;                     ///< Its centre.
    LinkTruth link;                   ///< Its hop to the base station.
    std::optional<BurstOrder> order;  ///< What it runs in the burst; empty if no order has arrived.
};

/// A target as it begins to send.
struct Emitter
{
    const Endpoint& end;              ///< Where it is.
    const Ptr<AntennaModel>& antenna; ///< Its pattern.
    double amplitude;                 ///< What it sends, in √W.
};

/// One target's pilots on their way to one surface.
struct Illumination
{
    std::vector<Wave> waves;        ///< In √W on an element. The straight one, if any, is first.
    std::vector<double> rangeRates; ///< How fast the path of each wave lengthens, in m/s.
    std::vector<double> delays;     ///< The time of flight of each, in s.
    bool straight = false;          ///< Whether the first wave follows the straight line.
    bool lineOfSight = false;       ///< Whether it does so unobstructed.
    bool behind = false; ///< Whether all the waves meet the back of a surface that transmits.

    /// Becomes what \p emitter gives through \p medium on the surface in \p state, on its own side
    /// if anything reaches that. If the surface transmits, \p strays gets the other side's waves.
    /// It uses \p paths.
    void Find(const Medium& medium,
              const Emitter& emitter,
              const SurfaceState& state,
              Paths& paths,
              Illumination& strays);

  private:
    /// Becomes what Find() gives for \p medium, \p emitter, \p state and the \p paths that were
    /// found, at the \p back or in front.
    void Collect(const Medium& medium,
                 const Emitter& emitter,
                 const SurfaceState& state,
                 const Paths& paths,
                 bool back);
};

/// \return the program of the order in \p state as it acts on \p illumination, on the way to the
/// front; null if there is no order, or if nothing passes from that side
std::shared_ptr<const SurfaceProgram> GetProgramFor(const SurfaceState& state,
                                                    const Illumination& illumination);

/// Follows one target's pilots through one surface to the base station's antennas.
class SurfacePass
{
  public:
    /**
     * Draws the medium's random scattering. The parameters must outlive this.
     * \param medium the propagation settings
     * \param state the surface, which has a channel to the station
     * \param illumination what arrives at it, with at least one wave
     * \param unknowns what the surface is meant to measure
     * \param weights for each of its configurations, √(pilots / noise power)
     */
    SurfacePass(const Medium& medium,
                const SurfaceState& state,
                const Illumination& illumination,
                Unknowns unknowns,
                const RVector& weights);

    /**
     * \param truth gets the SNR, the information and the bias
     * \return the matched filter's outputs without noise or Doppler, stacked by configuration;
     *         empty if the surface has no order, or one that passes nothing from this side
     */
    CVector GetOutputs(PathTruth& truth) const;

    /// Takes waves at the antennas, with the parameters of Samples::Add() that follow the slot.
    using Sink = std::function<
        void(const CMatrix&, const SurfaceProgram*, std::optional<std::size_t>, double)>;

    /// Gives every wave, with its own Doppler shift, to \p sink.
    void AddTo(const Sink& sink) const;

  private:
    /// \return what the columns of \p incoming give at the antennas under \p program,
    ///         stacked by configuration and scaled by \p weights, or by 1 if that is empty
    CMatrix Observe(const SurfaceProgram& program,
                    const CMatrix& incoming,
                    const RVector& weights) const;
    /// Gives what comes of \p field, whose path lengthens at \p rangeRate, to \p sink.
    void AddField(const Sink& sink, CVector field, double rangeRate) const;

    const Medium& m_medium;             ///< The propagation settings.
    const SurfaceState& m_state;        ///< The surface.
    const Illumination& m_illumination; ///< What arrives.
    const RVector& m_weights;           ///< The amplitude of each configuration.
    Unknowns m_unknowns;                ///< What is measured.
    CVector m_scattered;                ///< The field of the random scattering; empty if none.
};

/// Sets the parts of \p truth that need no configuration, for \p illumination on the surface in
/// \p state that measures \p unknowns, where a burst has \p energyToNoise pilots over the noise.
void SetLimits(PathTruth& truth,
               const SurfaceState& state,
               const Illumination& illumination,
               Unknowns unknowns,
               double energyToNoise);

} // namespace ns3::bdris::detail

#endif // BD_RIS_SURFACE_PASS_H

// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SURFACE_PLANNER_H
#define BD_RIS_SURFACE_PLANNER_H

#include "../../surface/detail/bd-ris-recipe.h"

#include "ns3/bd-ris-beam.h"
#include "ns3/bd-ris-burst-plan.h"
#include "ns3/bd-ris-designer.h"
#include "ns3/bd-ris-surface.h"

#include <array>
#include <map>
#include <optional>

namespace ns3::bdris::detail
{

/// Turns the beams that the tracker asks of one surface into that surface's configurations.
class SurfacePlanner
{
  public:
    /// Plans for \p surface, which is number \p number in \p settings. The settings must outlive
    /// it.
    SurfacePlanner(const LoopSettings& settings, std::size_t number, Ptr<const Surface> surface);

    /**
     * \param beams one for each target that it serves in the burst; several are all in Mode::TRACK
     * \param view the surface now, with a channel
     * \param frames the most that the burst can have
     * \param design the last one for the first of these targets; replaced by the new one
     * \return what the surface is to do, without its code
     */
    SurfaceRole Plan(const std::vector<const Beam*>& beams,
                     const SurfaceView& view,
                     uint32_t frames,
                     Design& design);

    /// Notes that the last burst had \p energyToNoise pilots over the power of noise and
    /// interference, in 1/W.
    void NoteNoise(double energyToNoise)
    {
        m_energyToNoise = energyToNoise;
    }

  private:
    /// \return the sweep for \p beam in at most \p frames, through \p view
    SurfaceRole PlanSweep(const Beam& beam, const SurfaceView& view, uint32_t frames);

    /// Adds to \p problem, which has an aim for each of \p beams, one on either side of each.
    void Widen(const std::vector<const Beam*>& beams, DesignProblem& problem) const;

    /// \return ρ for \p beam, where a unit amplitude gives \p gain of SNR on each element
    double SumShare(const Beam& beam, double gain) const;

    /// \return the designer's configurations for \p problem, whose aims and sum share are set;
    ///         \p design is as for Plan(), and \p recipe is told what they started from
    Configurations Configure(DesignProblem& problem, Design& design, Recipe& recipe);

    /// Gives \p recipe the spectrum of \p view, if its design would squint and that can be helped.
    void AddSpectrum(const SurfaceView& view, Recipe& recipe);

    const LoopSettings& m_settings;         ///< The controller's settings.
    const SurfaceSettings& m_own;           ///< This surface's part of them.
    Ptr<const Surface> m_surface;           ///< Says what its hardware makes of a configuration.
    std::shared_ptr<const Designer> m_pair; ///< Designs the confirming bursts.
    std::optional<Codebook> m_codebook;     ///< Stands in for a designer that wants averaging.
    double m_energyToNoise;                 ///< See NoteNoise().
    std::shared_ptr<const ChannelMatrix> m_sweptChannel; ///< The channel that m_sweeps are for.
    std::map<std::array<double, 6>, SurfaceRole>
        m_sweeps;                              ///< Those built so far, by sector, frames and side.
    std::shared_ptr<const BandChannel> m_band; ///< The channel that m_spectrum is for.
    std::shared_ptr<const ChannelMatrix> m_spectrum; ///< See Recipe::spectrum.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_SURFACE_PLANNER_H

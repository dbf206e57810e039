// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_BEAMFORMED_LINK_H
#define BD_RIS_BEAMFORMED_LINK_H

#include "ns3/bd-ris-surface.h"

#include <functional>
#include <optional>

namespace ns3::bdris::detail
{

/// One end of a link between arrays.
struct BeamformedEnd
{
    Endpoint end;       ///< Where it is.
    Eigen::Index ports; ///< How many signals its array sends or receives.
    /// Gives the amplitude gain of each port along a unit vector, in the scene's axes.
    std::function<CVector(const Point&)> gain;
};

/// The Medium's paths between two arrays at this instant, at any frequency near the carrier.
class BeamformedLink
{
  public:
    /**
     * \param medium finds the paths
     * \param surfaces reflect them
     * \param from the sender
     * \param to the receiver
     * \param direct whether the paths that meet no surface count too
     */
    BeamformedLink(const Medium& medium,
                   const std::vector<Ptr<Surface>>& surfaces,
                   const BeamformedEnd& from,
                   const BeamformedEnd& to,
                   bool direct);

    /// \return the gain at \p frequency, in Hz, with a row for each of the receiver's ports and a
    ///         column for each of the sender's \throws Error if that is far from the carrier.
    ///         Calls at equal steps of frequency are the quickest.
    CMatrix At(double frequency);

  private:
    /// The paths between an array and a surface.
    struct Hop
    {
        std::vector<Wave> waves;    ///< As the surface sees them.
        std::vector<double> delays; ///< Of each wave, in s.
        CMatrix gains;              ///< A row for each wave, and a column for each port.
        CMatrix
            steering; ///< A row for each element and a column for each wave, at the last frequency.
        CMatrix turn; ///< The factor by which each entry of that changed in the last step.
    };

    /// The way through one surface.
    struct Reflection
    {
        Ptr<Surface> surface; ///< What reflects.
        ArrayGeometry array;  ///< Its elements, at the carrier.
        Hop in;               ///< From the sender.
        Hop out;              ///< From the receiver.
        Passage passage;      ///< The sides that the two hops meet.
    };

    /// A path that meets no surface.
    struct Ray
    {
        CMatrix gain; ///< From port to port, at the carrier.
        double delay; ///< In s.
    };

    /// \return the paths that \p medium finds from \p radio to \p surface, at its back if \p behind
    static Hop FindHop(const Medium& medium,
                       const Surface& surface,
                       const BeamformedEnd& radio,
                       bool behind);

    /// \return the field of \p hop on each element in \p reflection, for each port, at \p offset Hz
    ///         from the carrier. \p sameStep says that the frequency has changed as it did last.
    CMatrix Illuminate(const Reflection& reflection, Hop& hop, double offset, bool sameStep) const;

    double m_carrier;                      ///< In Hz.
    std::optional<double> m_last;          ///< The last frequency, in Hz.
    std::optional<double> m_step;          ///< How far that was above the one before, in Hz.
    CMatrix m_zero;                        ///< The gain without any path.
    std::vector<Reflection> m_reflections; ///< Those that both ends reach.
    std::vector<Ray> m_rays;               ///< The paths that meet no surface.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_BEAMFORMED_LINK_H

// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SURFACE_RESPONSE_H
#define BD_RIS_SURFACE_RESPONSE_H

#include "ns3/bd-ris-array.h"
#include "ns3/bd-ris-scattering-matrix.h"
#include "ns3/bd-ris-sides.h"
#include "ns3/object.h"

#include <optional>
#include <vector>

namespace ns3::bdris
{

/// \ingroup bd-ris
/// A simpler way to tune hardware, which a search for a local optimum may fail to beat.
struct Shortcut
{
    bool diagonal = false; ///< Whether every link between two elements is left open.
    bool lossless = false; ///< Whether the components' loss is ignored.
};

/// \ingroup bd-ris
/// All that hardware may need to know, besides the ideal configuration, to be tuned to it.
struct Tuning
{
    ArrayGeometry array;       ///< The surface's elements, and the carrier's wavelength.
    Architecture architecture; ///< Their wiring.
    uint32_t bits = 0;         ///< The resolution of each component; 0 if they are continuous.
    CVector outgoing;          ///< The wave whose gain matters most.
    bool coded = false;        ///< Whether it is for a burst, in which the sign flips.
    CVector mask = {};         ///< 1 for the elements that follow the code; empty if all do.
    bool transmitting = false; ///< Whether each element has a second antenna, on the back.
    Passage passage = {};      ///< The sides between which the configuration is to act.
    Shortcut shortcut = {};    ///< None, or one that the hardware has listed.
};

/**
 * \ingroup bd-ris
 * Answers one question: what leaves a surface, given what arrives, at this time and frequency? The
 * Surface's attribute Response chooses the kind. Pilots and data links ask the same one.
 */
class SurfaceResponse : public Object
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /**
     * Says which configuration the hardware takes when it is asked for an ideal one. The
     * controller knows the answer, and estimates with it. Unless a kind says otherwise, the
     * hardware takes any configuration, and a limited number of bits is refused.
     *
     * \param phi the ideal configuration
     * \param architecture the wiring, which \p phi fits
     * \param bits the resolution of each component; 0 if they are continuous
     * \param outgoing the wave whose gain matters most; it may be empty if \p bits is 0
     * \return the configuration that the hardware takes
     */
    virtual ScatteringMatrix Realise(ScatteringMatrix phi,
                                     Architecture architecture,
                                     uint32_t bits,
                                     const CVector& outgoing) const;

    /**
     * Says what really leaves. Whatever this adds to Φ·x is unknown to the controller. It must be
     * linear in \p incoming. The sign flips of a burst are applied to the result.
     *
     * \param phi the configuration that the surface has
     * \param incoming the field on the elements: a row for each, and a column for each wave
     * \param frequency the waves' frequency, in Hz
     * \return the field that leaves the elements, of the same shape
     */
    virtual CMatrix Reflect(const ScatteringMatrix& phi,
                            const CMatrix& incoming,
                            double frequency) const = 0;

    /**
     * \return whether the hardware is a reciprocal circuit; false unless overridden. A circuit
     *         cannot just negate Φ: a sign flip is a second setting of its components, Φ₋ beside
     *         Φ₊, which the control link must carry too. The configuration of a burst then stands
     *         for (Φ₊ − Φ₋)/2, the part that follows the code.
     */
    virtual bool IsCircuit() const;

    /// \return the configuration that the hardware takes for \p phi under \p tuning; unless this is
    ///         overridden, what Realise() says
    virtual ScatteringMatrix Tune(ScatteringMatrix phi, const Tuning& tuning) const;

    /// \return as Reflect() for \p phi, \p incoming and \p frequency, what leaves whatever the
    ///         sign: (Φ₊ + Φ₋)/2·x. It is empty if flips are exact, as they are unless overridden.
    virtual CMatrix ReflectUncoded(const ScatteringMatrix& phi,
                                   const CMatrix& incoming,
                                   double frequency) const;

    /// \return the simpler ways to be tuned under \p tuning, which the controller tries as well
    ///         before it keeps the best; none unless overridden
    virtual std::vector<Shortcut> ListShortcuts(const Tuning& tuning) const;

    /**
     * Says what a transmitting surface does between any two of its sides. Unless this is
     * overridden, it either reflects everything or transmits everything, by Φ from both sides.
     *
     * \param phi the configuration that the surface has
     * \param tuned the sides that it was tuned for
     * \param asked those that a wave takes
     * \return what stands for \p phi in Reflect() for that wave; nothing if none of it passes
     */
    virtual std::optional<ScatteringMatrix> GetBlock(const ScatteringMatrix& phi,
                                                     Passage tuned,
                                                     Passage asked) const;

    /// \return whether the elements of \p tuning are coupled; false unless overridden
    virtual bool IsCoupled(const Tuning& tuning) const;

    /// \return W·\p waves, where the part of the response that follows a code is W·Θ·W for a
    ///         passive Θ. The waves have a row for each antenna of \p tuning, in the order of
    ///         ToPorts() if it transmits. Without coupling, W is the identity.
    virtual CMatrix Whiten(const CMatrix& waves, const Tuning& tuning) const;

    /// \return the tunable components of \p elements that are wired as \p architecture
    virtual uint64_t CountComponents(Eigen::Index elements, Architecture architecture) const;
};

} // namespace ns3::bdris

#endif // BD_RIS_SURFACE_RESPONSE_H

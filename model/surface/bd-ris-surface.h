// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SURFACE_H
#define BD_RIS_SURFACE_H

#include "ns3/antenna-model.h"
#include "ns3/bd-ris-channel-matrix.h"
#include "ns3/bd-ris-medium.h"
#include "ns3/bd-ris-order.h"
#include "ns3/bd-ris-orientation.h"
#include "ns3/bd-ris-surface-response.h"
#include "ns3/bd-ris-wave.h"
#include "ns3/mobility-model.h"
#include "ns3/nstime.h"
#include "ns3/traced-callback.h"

#include <deque>
#include <memory>

namespace ns3::bdris
{

class SurfaceEnergyModel;

/**
 * \ingroup bd-ris
 * A reconfigurable surface, aggregated to a Node that has a MobilityModel. It holds one
 * configuration, at first a mirror's; during a burst it runs the controller's configurations, and
 * then returns to the one it holds. It is the only owner of Φ: pilots and data links alike meet
 * the configuration that it has.
 *
 * Nothing that arrives from behind is passed on, unless the surface is Transmitting. The functions
 * that take a pose then serve its back if they are given FaceOf() that side.
 */
class Surface : public Object
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    Surface();
    ~Surface() override;

    /// \return what counts its energy, and can draw that from a source
    Ptr<SurfaceEnergyModel> GetEnergyModel() const;

    /// \param medium gives the wavelength, and so the surface's size
    void SetMedium(Ptr<Medium> medium);

    /// \param response replaces the one that the attribute Response made
    void SetResponse(Ptr<SurfaceResponse> response);
    /// \return what turns the waves that arrive into those that leave
    const Ptr<SurfaceResponse>& GetResponse() const;

    /// \return its centre, as one end of a hop
    Endpoint GetEndpoint() const;
    /// \return its elements, and its pose now \throws Error without a medium or a MobilityModel
    PlacedArray GetArray() const;
    /// \return its velocity, in m/s
    Point GetVelocity() const;
    /// \return its wiring
    Architecture GetArchitecture() const;
    /// \return whether each element has a second antenna, on the back
    bool IsTransmitting() const;
    /// \return whether it transmits, and \p point is not in front of its \p pose
    bool ServesFromBehind(const Pose& pose, const Point& point) const;
    /// \return the ways through it: one unless it transmits, and then four
    const std::vector<Passage>& ListPassages() const;
    /// \return its tunable components, for both sides if it transmits
    uint64_t CountComponents() const;
    /// \return what its response needs to know to be tuned for \p passage, without any wave
    Tuning GetTuning(Passage passage = {}) const;
    /// \return the bits of each tunable component; 0 if they are continuous
    uint32_t GetBits() const;
    /// \return how long it reflects nothing after a change
    Time GetSwitchingTime() const;

    /**
     * \param pose the surface's, from GetArray()
     * \param point a source or a receiver
     * \return the amplitude of one pass between an element and \p point: 0 behind the surface,
     *         else the element's gain in that direction and half of the insertion loss
     */
    double ElementGain(const Pose& pose, const Point& point) const;

    /**
     * Turns the paths of a hop into the waves on this surface, leaving out those from behind.
     * \param pose the surface's, from GetArray()
     * \param paths lead from the other end to the surface
     * \param antenna the pattern at the other end, in the scene's axes; null is isotropic
     * \param waves is replaced by the result
     */
    void Collect(const Pose& pose,
                 const Paths& paths,
                 const Ptr<AntennaModel>& antenna,
                 std::vector<Wave>& waves) const;

    /// \return the field that \p waves, at least one, give on each element of \p array, its own
    CVector Illuminate(const ArrayGeometry& array, const std::vector<Wave>& waves) const;

    /// \return for each element of \p array, its own, the amplitude gain towards \p direction over
    /// that of an element at the centre. It is empty if all are the same, as they are from afar.
    RVector GetTaper(const ArrayGeometry& array, const Direction& direction) const;

    /// \return whether its elements are coupled, which moves the information limit
    bool IsCoupled() const;
    /// \return \p waves on its elements, at the back if \p behind, as the network behind coupled
    ///         elements sees them. The limit for these waves is the coupled surface's.
    CMatrix Whiten(const CMatrix& waves, bool behind) const;
    /// \return the largest singular value of its \p channel to a station, as that network sees it
    double GetWhitenedGain(const ChannelMatrix& channel) const;

    /**
     * \param phi an ideal configuration
     * \param outgoing the wave whose gain matters most
     * \return what this surface's hardware makes of \p phi
     * \throws Error if its size or wiring is not this surface's
     */
    ScatteringMatrix Realise(ScatteringMatrix phi, const CVector& outgoing) const;

    /**
     * Holds Realise(phi, outgoing) from now on.
     * \param phi the configuration
     * \param outgoing the wave whose gain matters most; by default the reflection of one that
     *        arrives along the normal
     */
    void SetConfiguration(ScatteringMatrix phi, const CVector& outgoing = {});

    /**
     * Holds the configuration that carries the most power between a source and a point. It is
     * symmetric, so it serves both directions: any one-way components are switched off.
     * \param source its direction; with curvature 0 the beam is not focused on that side
     * \param point the other end
     * \param behind whether the source is behind a surface that transmits
     */
    void Focus(const Direction& source, const Point& point, bool behind = false);

    /// \return the configuration that it holds
    const ScatteringMatrix& GetConfiguration() const;

    /// \return Φ·\p incoming for the Φ of this instant, in a burst or not, between the sides of
    ///         \p passage; zero while it switches
    CMatrix Reflect(const CMatrix& incoming, Passage passage = {}) const;
    /// \return the same for \p incoming and \p passage at \p frequency, in Hz, and not the
    /// carrier's
    CMatrix Reflect(const CMatrix& incoming, double frequency, Passage passage = {}) const;
    /// \return the same for \p incoming, \p frequency and \p passage with the Φ that it holds
    CMatrix ReflectHeld(const CMatrix& incoming, double frequency, Passage passage) const;

    /// The signature of the trace source Configured. \param phi the configuration now held
    using ConfiguredCallback = void (*)(const ScatteringMatrix& phi);

    /// Carries out \p order, which has just arrived. One for a burst that has begun is too late,
    /// and one that overlaps a burst which was ordered before it is dropped.
    void Obey(const Order& order);
    /// \return its order for the burst with the id \p burst; null if none has arrived in time
    const BurstOrder* FindOrder(uint64_t burst) const;

    /// \cond
    /// \return its orders for bursts that are to come or not long over, in order of time
    const std::deque<BurstOrder>& GetOrders() const;
    /// \return whether it has an order for some instant after \p from and before \p to
    bool IsBusy(Time from, Time to) const;
    /// Keeps each order for \p span after its burst, for other cells that were listening.
    void KeepOrdersFor(Time span);
    /// \return one more than the highest number of a station that uses it; 0 if none does
    uint32_t GetFreeStationNumber() const;
    /// Notes that the station with \p number uses it.
    void NoteStation(uint32_t number);
    /// \throws Error if its attributes contradict one another
    void Check() const;
    /// \return whether its elements are denser than unit gain allows
    bool OverstatesAperture() const;
    /// \endcond

  protected:
    void DoDispose() override;

  private:
    /// \param factory the attribute Response
    void SetResponseFactory(ObjectFactory factory);
    /// \return the attribute Response
    ObjectFactory GetResponseFactory() const;
    /// \param element the attribute Element
    void SetElement(std::string element);
    /// \return the attribute Element
    std::string GetElement() const;

    /// \return ElementGain() along the unit vector \p ray, which is in the surface's own axes
    double GainAlong(const Point& ray) const;
    /// \return the MobilityModel of its node
    const Ptr<MobilityModel>& GetMobility() const;
    /// \return its elements
    ArrayGeometry GetGeometry() const;
    /// Switches to \p phi, which its hardware has been tuned to for \p passage, if it has energy.
    void Hold(ScatteringMatrix phi, Passage passage = {});
    /// Drops its orders for bursts that have not begun, and becomes a mirror.
    void TurnOff();
    /// \return what acts on a wave that takes the sides \p asked, when it has \p phi for the sides
    ///         \p tuned: \p phi itself, or \p block, which is then filled; null if nothing passes
    const ScatteringMatrix* FindBlock(const ScatteringMatrix& phi,
                                      Passage tuned,
                                      Passage asked,
                                      std::optional<ScatteringMatrix>& block) const;

    uint32_t m_columns = 0;           ///< Attribute Columns.
    uint32_t m_rows = 0;              ///< Attribute Rows.
    double m_spacing = 0;             ///< Attribute Spacing.
    double m_azimuth = 0;             ///< Attribute Azimuth.
    double m_elevation = 0;           ///< Attribute Elevation.
    double m_roll = 0;                ///< Attribute Roll.
    uint32_t m_groupSize = 0;         ///< Attribute GroupSize.
    bool m_reciprocal = false;        ///< Attribute Reciprocal.
    bool m_transmitting = false;      ///< Attribute Transmitting.
    double m_insertionLossDb = 0;     ///< Attribute InsertionLoss.
    uint32_t m_bits = 0;              ///< Attribute Bits.
    Time m_switchingTime;             ///< Attribute SwitchingTime.
    Ptr<AntennaModel> m_pattern;      ///< Attribute ElementPattern.
    bool m_aperture = false;          ///< Whether the attribute Element is "aperture".
    Part<SurfaceResponse> m_response; ///< Attribute Response.

    Ptr<SurfaceEnergyModel> m_energy;          ///< Attribute EnergyModel.
    Ptr<Medium> m_medium;                      ///< Gives the wavelength.
    mutable Ptr<MobilityModel> m_mobility;     ///< That of its node, once looked up.
    mutable detail::Orientation m_orientation; ///< Its axes.
    mutable ScatteringMatrix m_held = ScatteringMatrix::Identity(1); ///< Outside bursts.
    Passage m_heldFor;               ///< The sides that m_held was tuned for.
    Time m_settled;                  ///< When the last change is complete.
    std::deque<BurstOrder> m_bursts; ///< Those that are ordered and not long over.
    Time m_memory;                   ///< How long they are kept after that.
    uint32_t m_freeStation = 0;      ///< See GetFreeStationNumber().
    TracedCallback<const ScatteringMatrix&> m_configured; ///< Trace source Configured.
};

} // namespace ns3::bdris

#endif // BD_RIS_SURFACE_H

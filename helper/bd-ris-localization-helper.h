// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_LOCALIZATION_HELPER_H
#define BD_RIS_LOCALIZATION_HELPER_H

#include "ns3/bd-ris-cell-network.h"
#include "ns3/bd-ris-monitor.h"
#include "ns3/bd-ris-recorder.h"
#include "ns3/bd-ris-summary.h"
#include "ns3/bd-ris-surface-propagation-loss-model.h"
#include "ns3/bd-ris-trajectory.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * Builds a deployment: install the base stations, then the surfaces and targets, on nodes that have
 * a MobilityModel. Each gets a NetDevice. Several stations form one CellNetwork, and share the
 * surfaces and the targets. The objects are aggregated to the nodes and outlive the helper, which
 * serves for one run. Set attribute defaults before making it. Misuse throws an Error.
 */
class LocalizationHelper
{
  public:
    /// The objects of one base station.
    struct Station
    {
        Ptr<BaseStationPhy> phy;    ///< Its receiver.
        Ptr<Controller> controller; ///< Its control loop.
    };

    LocalizationHelper();

    /// \return the propagation, whose attributes choose the effects
    Ptr<Medium> GetMedium() const;
    /// \return the first base station's receiver; set its PilotDuration before installing it
    Ptr<BaseStationPhy> GetBaseStationPhy() const;
    /// \return the first base station's control loop
    Ptr<Controller> GetController() const;
    /// \return how many base stations are installed
    uint32_t GetStationCount() const;
    /// \return the base station of this \p number. That of the next to be installed is made from
    /// the attributes' defaults, so that it can be set up first.
    Station GetStation(uint32_t number) const;
    /// \return what hands targets over; it has work only where there are several base stations
    Ptr<CellNetwork> GetNetwork() const;
    /// \return every surface, in the order of installation
    const std::vector<Ptr<Surface>>& GetSurfaces() const;
    /// \return the source of a record for each burst
    Ptr<Monitor> GetMonitor() const;
    /// \return the accuracy so far
    const Summary& GetSummary() const;
    /// \return a loss model for stock radios that has this medium and every surface installed. Call
    /// it once for each channel: all that it returns share their settings, but not what is chained
    /// to them.
    Ptr<SurfacePropagationLossModel> GetLossModel() const;

    /// Puts the pilots on \p channel. By default they get a MultiModelSpectrumChannel with
    /// free-space loss and delay. Call it before InstallBaseStation().
    void SetChannel(Ptr<SpectrumChannel> channel);

    /// Sets the attribute \p name of the surfaces installed from now on to \p value.
    void SetSurfaceAttribute(const std::string& name, const AttributeValue& value);
    /// Sets the attribute \p name of the TargetPhys installed from now on to \p value.
    void SetTargetAttribute(const std::string& name, const AttributeValue& value);

    /// Installs a receiver and a controller on \p node, and with the first also the medium, the
    /// monitor and the network. Where there are several, each InformationScheduler becomes a
    /// CoordinatedScheduler.
    void InstallBaseStation(Ptr<Node> node);
    /// The same on a new node at \p position. \return the node
    Ptr<Node> InstallBaseStation(const Vector& position);

    /// Installs a surface on \p node. \return the surface
    Ptr<Surface> InstallSurface(Ptr<Node> node);
    /// The same on a new node at \p position. \return the surface
    Ptr<Surface> InstallSurface(const Vector& position);

    /**
     * Makes a node a target.
     * \param node the node
     * \param name for the log; by default its number
     * \param start when it appears
     * \param stop its last instant
     * \return its number
     */
    uint32_t InstallTarget(Ptr<Node> node,
                           const std::string& name = "",
                           Time start = Time(),
                           Time stop = Time::Max());
    /// Lets \p target return, after it has left, from \p start to \p stop inclusive.
    void AddPresence(uint32_t target, Time start, Time stop);

    /// Makes each of \p nodes a target for the whole run.
    void InstallTargets(const NodeContainer& nodes);
    /// Makes a target for each of \p trajectories, from its first point to its last. \return the
    /// nodes
    NodeContainer InstallTargets(const std::vector<Trajectory>& trajectories);

    /// Makes the controllers the baseline that is told where targets truly are.
    void EnableGenie();

    /// Checks the deployment, whose stations and surfaces must all be installed. EnableRecording()
    /// and the run itself do so if nothing has before.
    void Prepare();

    /// \return how long after a target's last instant its last estimate can come
    Time GetLatency() const;

    /**
     * Checks the deployment, whose surfaces must all be installed, and logs it and every burst.
     * Call it last: Simulator::Run() throws if the settings are no longer those logged.
     * Simulator::Destroy() finishes the run, unless Recorder::Finish() has.
     *
     * \param path the database; a run is added to it
     * \param program the program's name
     * \param settings the program's own, to be logged beside the attributes
     * \return the recorder
     */
    Ptr<Recorder> EnableRecording(const std::string& path,
                                  const std::string& program = "",
                                  std::vector<std::pair<std::string, std::string>> settings = {});

    /// Fixes the deployment's random streams, from \p stream on. \return the number used
    int64_t AssignStreams(int64_t stream);

  private:
    /// \return the channel that the pilots get unless SetChannel() gives one
    Ptr<SpectrumChannel> MakeChannel() const;

    /// Makes the stations one network, before the first target.
    void Connect();
    /// Tells the network, or the only controller, that \p target is present from \p start to \p
    /// stop.
    void Announce(uint32_t target, Time start, Time stop) const;

    /// \throws Error after Simulator::Destroy()
    void RequireAlive() const;
    /// \throws Error unless the base station is installed, as \p what needs
    void RequireBaseStation(const std::string& what) const;

    Ptr<Medium> m_medium;                    ///< The propagation.
    mutable std::vector<Station> m_stations; ///< Those that are installed, and perhaps the next.
    uint32_t m_installed = 0;                ///< How many are installed.
    bool m_connected = false;                ///< Whether the network has them.
    std::vector<Ptr<Surface>> m_surfaces;    ///< All of them.
    Ptr<CellNetwork> m_network;              ///< Hands targets over.
    Controller::Genie m_genie;               ///< Tells the truth, if EnableGenie() was called.
    Ptr<Monitor> m_monitor;                  ///< Joins estimates and truth.
    Ptr<SurfacePropagationLossModel> m_lossModel; ///< For data links.
    ObjectFactory m_surfaceFactory;               ///< Makes surfaces.
    ObjectFactory m_targetFactory;                ///< Makes targets' phys.
    std::shared_ptr<Summary> m_summary;           ///< Shared with the monitor's trace source.
    std::shared_ptr<std::vector<Ptr<TargetPhy>>> m_targets; ///< Shared with the genie.
};

} // namespace ns3::bdris

#endif // BD_RIS_LOCALIZATION_HELPER_H

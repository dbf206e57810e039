// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CALIBRATION_H
#define BD_RIS_CALIBRATION_H

#include "ns3/bd-ris-surface.h"

#include <optional>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * How well the base station knows one surface: where it believes the surface to be, and whether it
 * is told the channel G or learns it from the pilots of a reference transmitter. It is aggregated
 * to the surface, as LocalizationHelper does. By default the station knows everything exactly.
 */
class Calibration : public Object
{
  public:
    /// What learning G takes.
    struct Cost
    {
        Time airtime;                  ///< During which no target can send.
        uint32_t reconfigurations = 0; ///< Of the surface.
    };

    /// \return the type's identifier
    static TypeId GetTypeId();

    /// \return whether the station is wrong about the surface's pose
    bool HasPoseError() const;

    /**
     * \param pose the surface's true pose
     * \param draws six standard normal values, which stay the same for the run
     * \return the pose that the station believes it to have
     */
    Pose Believe(const Pose& pose, const RVector& draws) const;

    /// \return where the reference transmitter is for a surface at \p pose; empty if there is none
    std::optional<Point> GetReference(const Pose& pose) const;

    /// \return whether the station learns G
    bool Learns() const
    {
        return m_reference != Reference::NONE;
    }

    /// \return how often Renew() has begun to learn G
    uint64_t GetRound() const
    {
        return m_round;
    }

    /// Begins to learn G at \p time, if that is due, with pilots of \p pilotDuration.
    /// \return what it takes; nothing if it is not due
    Cost Renew(Time time, Time pilotDuration);

    /**
     * \param medium carries the reference's pilots, and draws the noise
     * \param channel the true G
     * \param believed the pose that the station believes the surface to have
     * \param noisePower on each sample, in W
     * \return the station's least-squares estimate of G
     * \throws Error if the station believes the reference to be behind the surface
     */
    CMatrix Learn(const Medium& medium,
                  const CMatrix& channel,
                  const Pose& believed,
                  double noisePower) const;

  private:
    /// The kinds of value of the attribute Reference.
    enum class Reference
    {
        NONE,  ///< The station is told G.
        FRONT, ///< The transmitter is fixed to the surface.
        PLACED ///< It is at m_position.
    };

    /// \param text the attribute Reference
    void SetReferenceText(std::string text);
    /// \return the attribute Reference
    std::string GetReferenceText() const;
    /// \return the surface that it is aggregated to
    const Surface& GetSurface() const;
    /// \return how many configurations the surface runs while G is learnt
    uint32_t CountConfigurations() const;

    double m_positionError = 0;              ///< Attribute PositionError.
    double m_orientationError = 0;           ///< Attribute OrientationError.
    Vector m_positionOffset;                 ///< Attribute PositionOffset.
    Vector m_orientationOffset;              ///< Attribute OrientationOffset.
    std::string m_referenceText;             ///< Attribute Reference.
    Reference m_reference = Reference::NONE; ///< Its kind.
    Vector m_position;                       ///< The position that it gives.
    double m_txPowerDbm = 0;                 ///< Attribute TxPower.
    uint32_t m_pilots = 0;                   ///< Attribute Pilots.
    Time m_interval;                         ///< Attribute Interval.
    uint64_t m_round = 0;                    ///< Counts the times that G was learnt.
    Time m_learnt;                           ///< When it last was.
};

} // namespace ns3::bdris

#endif // BD_RIS_CALIBRATION_H

// SPDX-License-Identifier: GPL-2.0-or-later

// An ns-2 movement file is a Tcl script of commands to nodes. They are collected first, and then
// played in the order of their times.

#include "bd-ris-text.h"
#include "bd-ris-trace.h"

#include "ns3/bd-ris-limits.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace ns3::bdris::detail
{
namespace
{

using Words = std::vector<std::string_view>;
using Coordinates = std::array<std::optional<double>, 3>;

/// The time of a `set` that is not scheduled: before anything that is.
constexpr int64_t INITIAL = -1;

/// `set X_ x`, or `setdest x y speed`.
struct Command
{
    int64_t time;
    size_t line;
    bool travels; ///< Whether it is a setdest.
    Coordinates to;
    double speed;
};

/// `switch ON` or `switch OFF`, by which a vehicle enters or leaves the area.
struct Switch
{
    int64_t time;
    size_t line;
    bool on;
};

/// All that one node is told.
struct Script
{
    std::vector<Command> commands;
    std::vector<Switch> switches;
};

/// \return the words of a line, less its comment and the quotes or braces round a command
Words
SplitWords(std::string_view line, const Place& place)
{
    line = line.substr(0, line.find('#'));
    const auto count = [line](char c) { return std::count(line.begin(), line.end(), c); };
    if (count('"') % 2 != 0 || count('{') != count('}'))
    {
        throw Error(place, "a quote or a brace is never closed");
    }
    constexpr std::string_view BETWEEN = " \t\"{}\\;";
    constexpr size_t TOO_MANY = 10; // for any command, and so refused by the caller
    Words words;
    for (size_t at = line.find_first_not_of(BETWEEN);
         at != std::string_view::npos && words.size() < TOO_MANY;)
    {
        const size_t end = line.find_first_of(BETWEEN, at);
        words.push_back(line.substr(at, end - at));
        at = line.find_first_not_of(BETWEEN, end);
    }
    return words;
}

/// \return whether \p words are one of the commands that generators write and that move nothing
bool
MovesNothing(const Words& words)
{
    return (words.size() == 5 && words[0] == "$god_" && words[1] == "set-dist") ||
           words == Words{"set", "god_", "[God", "instance]"} ||
           (words.size() == 3 && words[1] == "random-motion" && words[2] == "0");
}

/// \return the command in \p words, which start with the node, if it is one
std::optional<Command>
ParseCommand(const Words& words, int64_t time, const Place& place)
{
    const auto coordinate = [&](size_t i) {
        return CheckCoordinate(ParseNumber(words[i]), words[i], place);
    };
    if (words.size() == 4 && words[1] == "set" &&
        (words[2] == "X_" || words[2] == "Y_" || words[2] == "Z_"))
    {
        Command command{time, place.line, false, {}, 0};
        command.to[words[2][0] - 'X'] = coordinate(3);
        return command;
    }
    if (words.size() == 5 && words[1] == "setdest")
    {
        const auto speed = ParseNumber(words[4]);
        if (!speed || *speed < 0)
        {
            throw Error(place, "the speed ", Quote(words[4]), " is not a number of 0 m/s or more");
        }
        const Coordinates to{coordinate(2), coordinate(3), std::nullopt};
        return Command{std::max<int64_t>(time, 0), place.line, true, to, *speed};
    }
    return std::nullopt;
}

std::map<std::string, Script>
ParseScripts(std::string_view text, const std::string& file)
{
    constexpr std::string_view NODE = "$node_(";
    std::map<std::string, Script> scripts;
    for (Lines lines(text, file); lines.Next();)
    {
        const Place place = lines.GetPlace();
        Words words = SplitWords(lines.Get(), place);
        int64_t time = INITIAL;
        if (words.size() > 3 && (words[0] == "$ns_" || words[0] == "$ns") && words[1] == "at")
        {
            time = CheckTime(ParseNumber(words[2]), words[2], place);
            words.erase(words.begin(), words.begin() + 3);
        }
        if (words.empty() || MovesNothing(words))
        {
            continue;
        }
        auto id = words[0];
        const bool toNode =
            StartsWith(id, NODE) && EndsWith(id, ")") && id.size() > NODE.size() + 1;
        const auto command = toNode ? ParseCommand(words, time, place) : std::nullopt;
        const bool switches = toNode && words.size() == 3 && words[1] == "switch" &&
                              (words[2] == "ON" || words[2] == "OFF");
        if (!command && !switches)
        {
            throw Error(place,
                        "expected '$node_(ID) set X_ x' or '$ns_ at TIME \"$node_(ID) setdest x y "
                        "speed\"', not ",
                        Quote(Trim(lines.Get())));
        }
        id = id.substr(NODE.size(), id.size() - NODE.size() - 1);
        if (const size_t point = id.find('.');
            IsDigits(id.substr(0, point)) && point < id.size() && id.substr(point) == ".0")
        {
            id = id.substr(0, point);
        }
        Script& script = scripts[std::string(id)];
        CheckTargetCount(scripts.size(), place);
        if (command)
        {
            script.commands.push_back(*command);
        }
        else
        {
            script.switches.push_back({std::max<int64_t>(time, 0), place.line, words[2] == "ON"});
        }
    }
    return scripts;
}

/// Turns one node's commands, given in the order of their times, into samples.
class Player
{
  public:
    /// Puts the node at \p position at \p time. It stops there.
    void Jump(int64_t time, const Position& position, size_t line)
    {
        if (!m_samples.empty() && m_samples.back().time == time)
        {
            m_samples.pop_back(); // a scheduled set at 0 replaces the initial position
        }
        else if (!m_samples.empty() && At(time) != position)
        {
            Advance(time - 1, line);
        }
        else if (!m_samples.empty())
        {
            Advance(time, line);
            m_samples.pop_back();
        }
        m_samples.push_back({time, position, line});
        m_leg.reset();
    }

    /// Sends the node from wherever it then is towards the destination of \p command.
    void Travel(const Command& command)
    {
        Advance(command.time, command.line);
        const Position from = m_samples.back().position;
        const Position to{command.to[0].value_or(0), command.to[1].value_or(0), from[2]};
        m_leg.reset();
        if (command.speed > 0 && to != from)
        {
            const double seconds = std::hypot(to[0] - from[0], to[1] - from[1]) / command.speed;
            m_leg = Leg{to, std::max(seconds * 1e9, 1.0), command.line};
        }
    }

    /// \return where the node is at \p time, which is not before its last sample
    Position At(int64_t time) const
    {
        Position position = m_samples.back().position;
        if (!m_leg || HasArrived(time))
        {
            return m_leg ? m_leg->to : position;
        }
        const double part = static_cast<double>(time - m_samples.back().time) / m_leg->duration;
        for (size_t axis = 0; axis < 2; ++axis)
        {
            position[axis] += part * (m_leg->to[axis] - position[axis]);
        }
        return position;
    }

    /// Lets the node reach its last destination.
    std::vector<Sample> Finish(const std::string& file)
    {
        if (m_leg)
        {
            if (!HasArrived(static_cast<int64_t>(MAX_SECONDS * 1e9)))
            {
                throw Error(Place{file, m_leg->line}, "the node arrives after ", MAX_SECONDS, " s");
            }
            Arrive();
        }
        return std::move(m_samples);
    }

  private:
    /// A journey that starts at the last sample.
    struct Leg
    {
        Position to;
        double duration; ///< In nanoseconds; it may be far more than the clock holds.
        size_t line;
    };

    bool HasArrived(int64_t time) const
    {
        return m_leg->duration < 8e18 &&
               std::llround(m_leg->duration) <= time - m_samples.back().time;
    }

    void Arrive()
    {
        const int64_t arrival = m_samples.back().time + std::llround(m_leg->duration);
        m_samples.push_back({arrival, m_leg->to, m_leg->line});
        m_leg.reset();
    }

    /// Adds the samples up to \p time. The caller ends the leg.
    void Advance(int64_t time, size_t line)
    {
        if (m_leg && HasArrived(time))
        {
            Arrive();
        }
        if (time > m_samples.back().time)
        {
            m_samples.push_back({time, At(time), line});
        }
    }

    std::vector<Sample> m_samples;
    std::optional<Leg> m_leg;
};

using Cursor = std::vector<Command>::const_iterator;

/// \return what the sets at the time of \p next give together, and moves \p next past them
Coordinates
TakeSets(Cursor& next, Cursor end, const std::string& id, const std::string& file)
{
    Coordinates merged;
    std::array<size_t, 3> lines{};
    for (const int64_t time = next->time; next != end && next->time == time && !next->travels;
         ++next)
    {
        const size_t axis = next->to[0] ? 0 : next->to[1] ? 1 : 2;
        if (merged[axis] && merged[axis] != next->to[axis])
        {
            throw Error(Place{file, next->line},
                        "node ",
                        Quote(id),
                        " has two positions at one time; the other is on line ",
                        lines[axis]);
        }
        merged[axis] = next->to[axis];
        lines[axis] = next->line;
    }
    return merged;
}

Position
Overlay(const Coordinates& given, const Position& rest)
{
    return {given[0].value_or(rest[0]), given[1].value_or(rest[1]), given[2].value_or(rest[2])};
}

/// \return where the commands of \p script, which it sorts, take the node
std::vector<Sample>
Play(Script& script, const std::string& id, const std::string& file)
{
    auto& commands = script.commands;
    std::sort(commands.begin(), commands.end(), [](const Command& a, const Command& b) {
        return std::tie(a.time, a.travels, a.line) < std::tie(b.time, b.travels, b.line);
    });
    auto next = commands.cbegin();
    const size_t line = commands.empty() ? script.switches[0].line : next->line;
    const Coordinates start =
        commands.empty() ? Coordinates() : TakeSets(next, commands.end(), id, file);
    if (!start[0] || !start[1])
    {
        throw Error(Place{file, line}, "node ", Quote(id), " has no X_ and Y_ to start from");
    }
    int64_t time = std::max<int64_t>(commands[0].time, 0);
    // SUMO says that a vehicle enters by sending it to where it already is.
    if (commands[0].time == INITIAL && next != commands.end() && next->travels &&
        next->to[0] == start[0] && next->to[1] == start[1])
    {
        time = next->time;
    }
    Player player;
    player.Jump(time, Overlay(start, {}), line);
    while (next != commands.end())
    {
        const Command& command = *next;
        if (command.travels)
        {
            player.Travel(*next++);
        }
        else
        {
            const Coordinates given = TakeSets(next, commands.end(), id, file);
            player.Jump(command.time, Overlay(given, player.At(command.time)), command.line);
        }
    }
    return player.Finish(file);
}

/// \return the sample at \p time; the node rests before the first of \p samples and after the last
Sample
Interpolate(const std::vector<Sample>& samples, int64_t time)
{
    const auto later = [time](const Sample& sample) { return sample.time > time; };
    const auto next = std::find_if(samples.begin(), samples.end(), later);
    Sample sample = next == samples.begin() ? *next : next[-1];
    if (next != samples.begin() && next != samples.end())
    {
        const double part =
            static_cast<double>(time - sample.time) / static_cast<double>(next->time - sample.time);
        for (size_t axis = 0; axis < 3; ++axis)
        {
            sample.position[axis] += part * (next->position[axis] - sample.position[axis]);
        }
    }
    sample.time = time;
    return sample;
}

/// \return the part of \p samples during which the node is switched on, which may be none
std::vector<Sample>
WhileOn(const std::vector<Sample>& samples, std::vector<Switch> switches, const std::string& file)
{
    std::sort(switches.begin(), switches.end(), [](const Switch& a, const Switch& b) {
        return std::tie(a.time, a.line) < std::tie(b.time, b.line);
    });
    bool on = !switches[0].on;
    int64_t begin = samples[0].time;
    int64_t end = -1;
    for (const Switch& change : switches)
    {
        if (change.on && end >= 0)
        {
            throw Error(
                Place{file, change.line},
                "the node comes back after it left; give its second visit an id of its own");
        }
        if (change.on && !on)
        {
            begin = change.time;
        }
        else if (!change.on && on && change.time > begin)
        {
            end = change.time;
        }
        on = change.on;
    }
    if (end < 0 && !on)
    {
        return {};
    }
    end = on ? std::max(begin, samples.back().time) : end;
    std::vector<Sample> part{Interpolate(samples, begin), Interpolate(samples, end)};
    std::copy_if(samples.begin(),
                 samples.end(),
                 std::back_inserter(part),
                 [=](const Sample& sample) { return sample.time > begin && sample.time < end; });
    return part;
}

/// \return whether nodes are sent somewhere, but always at speed 0
bool
AreAllSpeedsZero(const std::map<std::string, Script>& scripts)
{
    bool sent = false;
    for (const auto& [id, script] : scripts)
    {
        for (const Command& command : script.commands)
        {
            if (command.speed > 0)
            {
                return false;
            }
            sent = sent || command.travels;
        }
    }
    return sent;
}

} // namespace

SamplesById
ParseNs2Trace(std::string_view text, const TraceRequest& request)
{
    const std::string& file = request.file;
    auto scripts = ParseScripts(text, file);
    if (AreAllSpeedsZero(scripts))
    {
        request.Warn("every speed is 0, so no setdest moves its node; the speed is a setdest's "
                     "third number, in m/s");
    }
    SamplesById samplesById;
    int64_t end = 0;
    for (auto& [id, script] : scripts)
    {
        samplesById[id] = Play(script, id, file);
        end = std::max(end, samplesById[id].back().time);
    }
    for (const auto& [id, script] : scripts)
    {
        auto& samples = samplesById[id];
        if (script.commands.back().time == INITIAL) // never told to move: it stands throughout
        {
            samples.push_back({end, samples[0].position, samples[0].line});
        }
        if (!script.switches.empty())
        {
            samples = WhileOn(samples, script.switches, file);
        }
        if (samples.empty())
        {
            samplesById.erase(id);
        }
    }
    return samplesById;
}

} // namespace ns3::bdris::detail

// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-attribute-parser.h"

#include "bd-ris-scene-keys.h"
#include "bd-ris-text.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/global-value.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/type-id.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <functional>
#include <limits>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::bdris::detail
{

namespace
{

/**
 * ns-3 aborts on text that it cannot parse, and any module can add a type with a parser of its
 * own. The only way to ask first is to try in a child process.
 * \return whether \p attempt comes back with true
 */
bool
Survives(const std::function<bool()>& attempt)
{
    // The answer goes through a pipe: there is no exit status if the parent ignores SIGCHLD.
    int ends[2];
    std::fflush(nullptr);
    const pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0)
    {
        throw Error("cannot check the value: ", std::strerror(errno));
    }
    char answer = 0;
    if (child == 0)
    {
        const int nowhere = open("/dev/null", O_WRONLY);
        dup2(nowhere, STDOUT_FILENO);
        dup2(nowhere, STDERR_FILENO);
        for (const int signal : {SIGABRT, SIGSEGV, SIGFPE, SIGILL})
        {
            std::signal(signal, [](int) { _exit(1); }); // no core file
        }
        try
        {
            _exit(attempt() && write(ends[1], &answer, 1) == 1 ? 0 : 1);
        }
        catch (...)
        {
            _exit(1);
        }
    }
    close(ends[1]);
    ssize_t count = 0;
    while ((count = read(ends[0], &answer, 1)) < 0 && errno == EINTR)
    {
    }
    close(ends[0]);
    waitpid(child, nullptr, 0);
    return count == 1;
}

/// \return \p text as a whole number of type T, which scripts may write as 64.0 or 1e3
template <typename T>
std::optional<T>
ParseWhole(std::string_view text)
{
    T value = 0;
    const auto result = std::from_chars(text.data(), text.data() + text.size(), value);
    if (result.ec == std::errc() && result.ptr == text.data() + text.size())
    {
        return value;
    }
    const auto number = ParseNumber(text);
    if (number && *number == std::floor(*number) && std::abs(*number) < 0x1p53 &&
        (*number >= 0 || std::is_signed_v<T>))
    {
        return static_cast<T>(*number);
    }
    return std::nullopt;
}

/// \return whether \p text is a number, with one of ns-3's units or none, that the clock can hold
bool
IsTime(std::string_view text)
{
    constexpr std::pair<std::string_view, double> UNITS[] = {{"", 1},
                                                             {"s", 1},
                                                             {"ms", 1e-3},
                                                             {"us", 1e-6},
                                                             {"ns", 1e-9},
                                                             {"ps", 1e-12},
                                                             {"fs", 1e-15},
                                                             {"min", 60},
                                                             {"h", 3600},
                                                             {"d", 86400},
                                                             {"y", 365 * 86400}};
    const size_t length = std::min(text.find_first_not_of("+-0123456789.eE"), text.size());
    const auto number = ParseNumber(text.substr(0, length));
    for (const auto& [unit, seconds] : UNITS)
    {
        if (number && text.substr(length) == unit)
        {
            return std::abs(*number * seconds) <= MAX_SECONDS && std::abs(*number) < 9e18;
        }
    }
    return false;
}

/// \return a name such as DoubleValue; ns-3 gives only some of them their namespace
std::string
ValueType(const AttributeChecker& checker)
{
    const std::string name = checker.GetValueTypeName();
    return StartsWith(name, "ns3::") ? name.substr(5) : name;
}

/// \return what \p checker accepts, in words
std::string
Describe(const AttributeChecker& checker)
{
    const std::string type = ValueType(checker);
    const std::string detail =
        checker.HasUnderlyingTypeInformation() ? checker.GetUnderlyingTypeInformation() : type;
    const auto words = Split(detail, ' '); // numbers and times: "TYPE LOW:HIGH"
    const auto ends = Split(words.back(), ':');
    std::string range;
    for (size_t i = 0; words.size() == 2 && ends.size() == 2 && i < 2; ++i)
    {
        // Leave out the ends of a double and of the clock; ns-3 prints the latter without a sign.
        if (!EndsWith(ends[i], "e+308") && !Contains(ends[i], "9.22337e+18"))
        {
            range.append(i == 0 ? ", at least " : ", at most ").append(ends[i]);
        }
    }
    if (type == "DoubleValue")
    {
        return "a number" + range;
    }
    if (type == "UintegerValue" || type == "IntegerValue")
    {
        return "a whole number" + range;
    }
    if (type == "TimeValue")
    {
        return "a time such as 25ms" + range + ", within " + FormatNumber(MAX_SECONDS) + " s";
    }
    if (StartsWith(type, "EnumValue"))
    {
        return "one of " + detail;
    }
    if (type == "PointerValue")
    {
        return "TYPE or TYPE[Attribute=value|...] that makes an " + detail;
    }
    return StartsWith(type, "Vector") ? "coordinates joined by colons" : "a valid " + type;
}

std::string Clean(const AttributeChecker& checker, const std::string& text);

/// \return `TYPE[Attribute=value|...]` with each of its values cleaned
std::string
CleanFactory(std::string_view text)
{
    const size_t open = text.find('[');
    std::string clean(text.substr(0, open));
    TypeId type;
    if (!TypeId::LookupByNameFailSafe(clean, &type))
    {
        throw Error("there is no type ", Quote(clean), "; --PrintTypeIds lists them");
    }
    if (open == std::string_view::npos || text.substr(open) == "[]")
    {
        return clean;
    }
    if (text.find(']') != text.size() - 1)
    {
        throw Error("expected TYPE[Attribute=value|...], with one pair of brackets");
    }
    char separator = '[';
    for (const auto setting : Split(text.substr(open + 1, text.size() - open - 2), '|'))
    {
        const size_t equals = setting.find('=');
        const std::string name(setting.substr(0, equals));
        TypeId::AttributeInformation attribute;
        if (equals == std::string_view::npos || !type.LookupAttributeByName(name, &attribute))
        {
            throw Error(Quote(setting), " does not set an attribute of ", type.GetName());
        }
        clean += separator + name + '=' +
                 Clean(*attribute.checker, std::string(setting.substr(equals + 1)));
        separator = '|';
    }
    return clean + ']';
}

/**
 * \return \p text in a form that ns-3 reads in full
 * \throws Error for what ns-3 would misread, such as "12abc", or "-1" for an unsigned number
 */
std::string
Clean(const AttributeChecker& checker, const std::string& text)
{
    const std::string type = ValueType(checker);
    const std::string trimmed(Trim(text));
    bool valid = !trimmed.empty();
    if (type == "StringValue")
    {
        return text;
    }
    if (type == "BooleanValue")
    {
        return ParseSwitch(text) ? "true" : "false";
    }
    if (type == "PointerValue" || type == "ObjectFactoryValue")
    {
        return CleanFactory(trimmed);
    }
    if (type == "UintegerValue" || type == "IntegerValue")
    {
        if (const auto natural = ParseWhole<uint64_t>(trimmed))
        {
            return std::to_string(*natural);
        }
        const auto whole = ParseWhole<int64_t>(trimmed);
        if (whole && type == "IntegerValue")
        {
            return std::to_string(*whole);
        }
        valid = false;
    }
    else if (type == "DoubleValue")
    {
        valid = ParseNumber(trimmed).has_value();
    }
    else if (type == "TimeValue")
    {
        valid = IsTime(trimmed);
    }
    else if (StartsWith(type, "Vector"))
    {
        const auto parts = Split(trimmed, ':');
        valid = parts.size() == (Contains(type, "2D") ? 2U : 3U) &&
                std::all_of(parts.begin(), parts.end(), ParseNumber);
    }
    if (!valid)
    {
        throw Error("expected ", Describe(checker));
    }
    return trimmed;
}

void
SetGlobal(GlobalValue& global, const std::string& text)
{
    if (global.GetName() == "RngSeed" || global.GetName() == "RngRun")
    {
        const bool seed = global.GetName() == "RngSeed";
        const int64_t low = seed ? 1 : 0;
        const int64_t high = seed ? MAX_SEED : std::numeric_limits<int64_t>::max();
        const auto number = ParseWhole<int64_t>(Trim(text));
        if (!number || *number < low || *number > high)
        {
            throw Error("expected a whole number from ", low, " to ", high);
        }
        global.SetValue(StringValue(std::to_string(*number)));
        return;
    }
    const StringValue value(Clean(*global.GetChecker(), text));
    // The types of the simulator and the scheduler are not looked at until the simulator starts.
    if (!Survives([&] { return global.SetValue(value) && (Simulator::IsFinished(), true); }))
    {
        throw Error("ns-3 cannot run with this value; --PrintGlobals describes it");
    }
    global.SetValue(value);
}

/// \return the type and the number of the attribute with the full \p name, if it may have a default
std::pair<TypeId, size_t>
FindAttribute(const std::string& name)
{
    const size_t colons = name.rfind("::");
    TypeId type;
    if (!TypeId::LookupByNameFailSafe(name.substr(0, colons), &type))
    {
        throw Error("no such type; --PrintTypeIds lists them");
    }
    std::vector<std::string> names;
    for (size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        const auto attribute = type.GetAttribute(i);
        names.push_back(attribute.name);
        if (attribute.name != name.substr(colons + 2))
        {
            continue;
        }
        if ((attribute.flags & TypeId::ATTR_CONSTRUCT) == 0 || !attribute.accessor->HasSetter())
        {
            throw Error("this attribute cannot be given a default");
        }
        return {type, i};
    }
    const std::string advice = Suggest(name.substr(colons + 2), names);
    throw Error("no such attribute",
                advice.empty() ? "; --PrintAttributes=" + type.GetName() + " lists them" : advice);
}

} // namespace

bool
ParseSwitch(const std::string& text)
{
    const std::string word = Lower(Trim(text));
    if (word == "true" || word == "t" || word == "1")
    {
        return true;
    }
    if (word == "false" || word == "f" || word == "0")
    {
        return false;
    }
    throw Error("expected true or false");
}

bool
SetGlobalOrDefault(const std::string& name, const std::string& text)
{
    for (auto global = GlobalValue::Begin(); global != GlobalValue::End(); ++global)
    {
        if ((*global)->GetName() == name)
        {
            SetGlobal(**global, text);
            return true;
        }
    }
    if (!Contains(name, "::"))
    {
        return false;
    }
    auto [type, index] = FindAttribute(name);
    type.SetAttributeInitialValue(index, ParseAttribute(name, text));
    return true;
}

Ptr<AttributeValue>
ParseAttribute(const std::string& name, const std::string& text)
{
    const auto [type, index] = FindAttribute(name);
    const auto checker = type.GetAttribute(index).checker;
    const std::string kind = ValueType(*checker);
    const StringValue value(Clean(*checker, text));
    const auto attempt = [&] { return PeekPointer(checker->CreateValidValue(value)) != nullptr; };
    // Once they are clean, ns-3 cannot abort on these, and a large scene has thousands.
    const bool safe = kind == "DoubleValue" || kind == "UintegerValue" || kind == "BooleanValue";
    if (!(safe ? attempt() : Survives(attempt)))
    {
        throw Error("expected ", Describe(*checker));
    }
    // Kept as text, a pointer's default makes an object for each owner, and can be recorded.
    return kind == "PointerValue" ? value.Copy() : checker->CreateValidValue(value);
}

Vector
ParseDisplacement(const std::string& text)
{
    const auto parts = Split(text, Contains(text, ":") ? ':' : ',');
    const auto x = ParseNumber(parts[0]);
    const auto y = parts.size() > 1 ? ParseNumber(parts[1]) : std::nullopt;
    const auto z = parts.size() > 2 ? ParseNumber(parts[2]) : 0.0;
    if (!x || !y || !z || parts.size() > 3)
    {
        throw Error("expected x,y or x,y,z in metres");
    }
    return {*x, *y, *z};
}

} // namespace ns3::bdris::detail

// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-flags.h"

#include "../io/detail/bd-ris-attribute-parser.h"
#include "../io/detail/bd-ris-text.h"

#include "ns3/bd-ris-error.h"
#include "ns3/command-line.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/type-id.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <iostream>
#include <memory>
#include <utility>

namespace ns3::bdris
{

using namespace detail;

namespace
{

/// `--name=value` or `-name=value`, taken apart. The name is empty if there is no dash.
struct Argument
{
    explicit Argument(std::string_view text)
    {
        if (!StartsWith(text, "-"))
        {
            return;
        }
        text.remove_prefix(StartsWith(text, "--") ? 2 : 1);
        const size_t equals = text.find('=');
        name = text.substr(0, equals);
        if (equals != std::string_view::npos)
        {
            value = text.substr(equals + 1);
        }
    }

    std::string name;
    std::optional<std::string> value;
};

bool
IsPrintOption(const std::string& name)
{
    const auto options = Split("help version PrintHelp PrintVersion PrintGlobals PrintGroups "
                               "PrintGroup PrintTypeIds PrintAttributes",
                               ' ');
    return std::find(options.begin(), options.end(), name) != options.end();
}

} // namespace

Flags::Flags(std::string file, std::string usage)
    : m_file(std::move(file)),
      m_usage(std::move(usage))
{
}

void
Flags::Register(Flag flag)
{
    flag.initial = flag.get();
    m_flags.push_back(std::move(flag));
}

void
Flags::Add(const std::string& name,
           const std::string& help,
           uint32_t& value,
           uint32_t low,
           uint32_t high)
{
    // Scripts write whole numbers as 64.0 or 1e3.
    auto set = [&value, low, high, initial = value](const std::string& text) {
        const auto number = ParseNumber(Trim(text));
        if (!number || *number != std::floor(*number) ||
            (*number != initial && (*number < low || *number > high)))
        {
            throw Error("expected a whole number from ", low, " to ", high);
        }
        value = static_cast<uint32_t>(*number);
    };
    Register({name, help, set, [&value] { return std::to_string(value); }});
}

void
Flags::Add(const std::string& name, const std::string& help, double& value, double low, double high)
{
    auto set = [&value, low, high, initial = value](const std::string& text) {
        const auto number = ParseNumber(Trim(text));
        if (!number || (*number != initial && (*number < low || *number > high)))
        {
            throw Error("expected a number from ", FormatNumber(low), " to ", FormatNumber(high));
        }
        value = *number;
    };
    Register({name, help, set, [&value] { return FormatNumber(value); }});
}

void
Flags::Add(const std::string& name, const std::string& help, bool& value)
{
    auto set = [&value](const std::string& text) { value = ParseSwitch(text); };
    Register({name, help, set, [&value] { return value ? "true" : "false"; }, "true"});
}

void
Flags::Add(const std::string& name,
           const std::string& help,
           std::string& value,
           const std::vector<std::string>& choices)
{
    std::string list;
    for (const auto& choice : choices)
    {
        list.append(list.empty() ? "" : ", ").append(choice);
    }
    auto set = [&value, choices, list, initial = value](const std::string& text) {
        if (text != initial)
        {
            if (!choices.empty() && std::count(choices.begin(), choices.end(), text) == 0)
            {
                throw Error("expected one of ", list);
            }
            if (text.empty())
            {
                throw Error("the value is empty");
            }
        }
        value = text;
    };
    Register(
        {name, list.empty() ? help : help + " (" + list + ")", set, [&value] { return value; }});
}

void
Flags::Add(const std::string& name, const std::string& help, Vector& value)
{
    auto set = [&value](const std::string& text) { value = ParseDisplacement(text); };
    auto get = [&value] {
        return FormatNumber(value.x) + "," + FormatNumber(value.y) + "," + FormatNumber(value.z);
    };
    Register({name, help, set, get});
}

void
Flags::DefaultToAuto(const std::string& name)
{
    Flag& flag = Find(name);
    flag.automatic = std::exchange(flag.initial, "auto");
}

void
Flags::AllowWord(const std::string& name, const std::string& word, bool byDefault)
{
    Flag& flag = Find(name);
    const auto isWord = std::make_shared<bool>(byDefault);
    flag.set = [set = flag.set, isWord, word](const std::string& text) {
        try
        {
            if (text != word)
            {
                set(text);
            }
        }
        catch (const Error& error)
        {
            throw Error(error.what(), ", or ", word);
        }
        *isWord = text == word;
    };
    flag.get = [get = flag.get, isWord, word] { return *isWord ? word : get(); };
    flag.initial = flag.get();
}

void
Flags::AddOption(const std::string& name)
{
    m_options[name] = false;
}

void
Flags::Flag::Set(const std::string& text)
{
    const bool isAuto = !automatic.empty() && text == "auto";
    set(isAuto ? automatic : text);
    changed = !isAuto && get() != initial;
}

void
Flags::Parse(int argc, const char* const* argv)
{
    const std::vector<std::string> arguments(argv + std::min(argc, 1), argv + argc);
    Print(arguments);
    for (const auto& argument : arguments)
    {
        try
        {
            Apply(argument);
        }
        catch (const Error& error)
        {
            throw Error(argument.empty() ? "''" : Printable(argument), ": ", error.what());
        }
    }
    const uint32_t seed = RngSeedManager::GetSeed();
    if (seed == 0 || seed > MAX_SEED)
    {
        throw Error("RngSeed=", seed, " in NS_GLOBAL_VALUE: expected 1 to ", MAX_SEED);
    }
}

void
Flags::Print(const std::vector<std::string>& arguments) const
{
    std::vector<std::string> options{m_file};
    for (const auto& text : arguments)
    {
        const Argument argument(text);
        TypeId type;
        if (argument.name == "PrintAttributes" &&
            !TypeId::LookupByNameFailSafe(argument.value.value_or(""), &type))
        {
            throw Error(Printable(text), ": expected a type; --PrintTypeIds lists them");
        }
        if (IsPrintOption(argument.name))
        {
            options.push_back(text);
        }
    }

    CommandLine commandLine(m_file);
    commandLine.Usage(m_usage);
    std::vector<Flag> shown = m_flags;
    for (auto& flag : shown)
    {
        // CommandLine leaves out an empty default and cuts one at a space; SEM needs them whole.
        if (flag.initial.empty() || Contains(flag.initial, " "))
        {
            flag.help += " [" + std::exchange(flag.initial, "") + "]";
        }
        commandLine.AddValue(flag.name, flag.help, flag.initial);
    }
    commandLine.Parse(options);
}

void
Flags::Apply(const std::string& text)
{
    const Argument argument(text);
    if (argument.name.empty())
    {
        throw Error("unexpected argument; flags are written --name=value");
    }
    if (m_options.count(argument.name) > 0)
    {
        m_options[argument.name] = ParseSwitch(argument.value.value_or("true"));
        return;
    }
    std::string advice = "--PrintHelp lists the flags";
    for (auto& flag : m_flags)
    {
        if (flag.name == argument.name)
        {
            if (!argument.value && flag.bare.empty())
            {
                throw Error("needs a value, as in --", flag.name, "=VALUE");
            }
            flag.Set(argument.value.value_or(flag.bare));
            flag.given = true;
            return;
        }
        if (Lower(flag.name) == Lower(argument.name))
        {
            advice = "did you mean --" + flag.name + "?";
        }
    }
    if (!SetGlobalOrDefault(argument.name, argument.value.value_or("")))
    {
        throw Error("unknown flag; ", advice);
    }
    m_others.emplace_back(argument.name, argument.value.value_or(""));
}

const Flags::Flag&
Flags::Find(const std::string& name) const
{
    for (const auto& flag : m_flags)
    {
        if (flag.name == name)
        {
            return flag;
        }
    }
    throw Error("the program has no flag --", name);
}

Flags::Flag&
Flags::Find(const std::string& name)
{
    return m_flags[&std::as_const(*this).Find(name) - m_flags.data()];
}

bool
Flags::Has(const std::string& name) const
{
    return std::any_of(m_flags.begin(), m_flags.end(), [&](const Flag& flag) {
        return flag.name == name;
    });
}

bool
Flags::WasGiven(const std::string& name) const
{
    if (Contains(name, "::"))
    {
        return std::any_of(m_others.begin(), m_others.end(), [&](const auto& other) {
            return other.first == name;
        });
    }
    const auto option = m_options.find(name);
    return option != m_options.end() ? option->second : Find(name).given;
}

bool
Flags::WasChanged(const std::string& name) const
{
    return Find(name).changed;
}

bool
Flags::WasChosen(const std::string& name) const
{
    const Flag& flag = Find(name);
    const bool everyFlag =
        std::all_of(m_flags.begin(), m_flags.end(), [](const Flag& each) { return each.given; });
    return flag.given && !flag.supplied && (flag.changed || !everyFlag);
}

bool
Flags::WasSet(const std::string& name) const
{
    const Flag& flag = Find(name);
    return (flag.supplied || WasChosen(name)) && (flag.automatic.empty() || flag.changed);
}

void
Flags::Supply(const std::string& name, const std::string& text)
{
    Flag& flag = Find(name);
    if (WasChosen(name))
    {
        // A bad value is refused even where it would not hold.
        const std::string chosen = flag.get();
        Flag trial = flag;
        trial.Set(text);
        flag.set(chosen);
        return;
    }
    flag.Set(text);
    flag.supplied = true;
}

std::string
Flags::GetValue(const std::string& name) const
{
    return Find(name).get();
}

const NamedValues&
Flags::GetOthers() const
{
    return m_others;
}

std::string
Flags::GetProgram() const
{
    return std::filesystem::path(m_file).stem().string();
}

NamedValues
Flags::GetValues() const
{
    NamedValues values;
    for (const auto& flag : m_flags)
    {
        values.emplace_back(flag.name, flag.get());
    }
    return values;
}

int
GuardedMain(int argc, char** argv, int (*body)(int, char**))
{
    const std::string_view program = Split(argc > 0 ? argv[0] : "bd-ris", '/').back();
    std::string message;
    try
    {
        const int status = body(argc, argv);
        if (std::cout.flush() && std::fflush(stdout) == 0 && std::ferror(stdout) == 0)
        {
            return status;
        }
        message = "cannot write to standard output";
    }
    catch (const std::bad_alloc&)
    {
        message = "out of memory";
    }
    catch (const std::exception& error)
    {
        message = error.what();
    }
    catch (...)
    {
        message = "stopped by an unknown exception";
    }
    std::cerr << program << ": " << Printable(message) << std::endl;
    return 1;
}

} // namespace ns3::bdris

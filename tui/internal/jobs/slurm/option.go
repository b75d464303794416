package slurm

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// option is one option of sbatch as a single word, such as --mem=4G or -pshort. Given as a word of
// its own, a value that sbatch does not expect would be taken for the name of the script.
type option string

// lettersWithoutValue are the short options that others may follow in the same word, as in -Hs.
const lettersWithoutValue = "HhOQsvVW"

// optionName names an option in the ways that sbatch accepts.
type optionName struct{ long, short string }

var (
	clustersOption   = optionName{long: "--clusters", short: "-M"}
	dependencyOption = optionName{long: "--dependency", short: "-d"}
	quietOption      = optionName{long: "--quiet", short: "-Q"}

	// reservedOptions would detach the tasks from their shards, or from our record of them.
	reservedOptions = []optionName{
		{long: "--array", short: "-a"},
		{long: "--chdir", short: "-D"},
		{long: "--output", short: "-o"},
		{long: "--wait", short: "-W"},
		{long: "--help", short: "-h"},
		{long: "--version", short: "-V"},
		{long: "--wrap"},
		{long: "--test-only"},
		{long: "--usage"},
	}
)

// is allows for abbreviations, such as --dep.
func (o option) is(name optionName) bool {
	if given, _, _ := strings.Cut(string(o), "="); strings.HasPrefix(given, "--") {
		return len(given) > len("--x") && strings.HasPrefix(name.long, given)
	}
	return name.short != "" && strings.HasPrefix(string(o), name.short)
}

func (o option) value() string {
	if !strings.HasPrefix(string(o), "--") {
		return string(o[2:])
	}
	_, value, _ := strings.Cut(string(o), "=")
	return value
}

// lastValue returns the value of an option. Of several, sbatch takes the last.
func lastValue(options []option, name optionName) (value string, given bool) {
	for _, o := range slices.Backward(options) {
		if o.is(name) {
			return o.value(), true
		}
	}
	return "", false
}

func without(options []option, name optionName) []option {
	return slices.DeleteFunc(slices.Clone(options), func(o option) bool { return o.is(name) })
}

var nameThenValue = regexp.MustCompile(`^(--[\w-]+|-\w) +(.*)$`)

// parseOptions reads arguments of sbatch: "--mem=4G", "--mem" followed by "4G", or "--mem 4G".
func parseOptions(arguments []string) ([]option, error) {
	var options []option
	for len(arguments) > 0 {
		word := arguments[0]
		arguments = arguments[1:]
		if len(word) < 2 || word[0] != '-' || word == "--" {
			return nil, badFlag("sbatch", word, "must be an option of sbatch, such as --mem=4G")
		}

		for startsWithTwoOptions(word) {
			options = append(options, option(word[:2]))
			word = "-" + word[2:]
		}
		if match := nameThenValue.FindStringSubmatch(word); match != nil {
			word = match[1]
			arguments = slices.Concat(match[2:], arguments)
		}
		if len(arguments) > 0 {
			if joined, ok := joinValue(word, arguments[0]); ok {
				word = joined
				arguments = arguments[1:]
			}
		}
		options = append(options, option(word))
	}
	return options, nil
}

// startsWithTwoOptions is true of -Hs, and not of -pshort.
func startsWithTwoOptions(word string) bool {
	return len(word) > 2 && strings.Contains(lettersWithoutValue, word[1:2]) && unicode.IsLetter(rune(word[2]))
}

// joinValue makes one word of an option and the next argument, if that is its value.
func joinValue(name, next string) (joined string, ok bool) {
	if strings.HasPrefix(next, "-") {
		return "", false
	}
	if strings.HasPrefix(name, "--") {
		return name + "=" + next, !strings.Contains(name, "=")
	}
	lacksValue := len(name) == 2 && !strings.Contains(lettersWithoutValue, name[1:])
	return name + next, lacksValue && next != ""
}

var (
	// A quote counts where a word or a value starts, so that the one in "it's" stays.
	quotedOrPlainWord = regexp.MustCompile(`( *)(?:(--[\w-]+=|-\w|)(?:"([^"]*)"|'([^']*)')|([^ ]+))`)
	optionStart       = regexp.MustCompile(`^--?[A-Za-z]`)
)

// SplitArguments cuts the text of one --sbatch flag before each option, as in "--comment=a b --hold".
// Quotes keep a value together. A text that is no option is the value of the one before, and stays whole.
func SplitArguments(text string) []string {
	if !optionStart.MatchString(strings.TrimSpace(text)) {
		return []string{text}
	}
	var arguments []string
	for _, match := range quotedOrPlainWord.FindAllStringSubmatch(text, -1) {
		space := match[1]
		word := strings.Join(match[2:], "") // without its quotes
		startsOption := space != "" && optionStart.MatchString(match[0][len(space):])
		if len(arguments) == 0 || startsOption {
			arguments = append(arguments, word)
		} else {
			arguments[len(arguments)-1] += space + word
		}
	}
	return arguments
}

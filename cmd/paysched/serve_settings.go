package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const databaseUsage = "SQLite `file`, postgres:// URL or :memory: (default: paysched/runs.db in the user's data folder)"

// serverFlagsFromEnvironment sets each flag that was not given from its PAYSCHED_
// variable.
func serverFlagsFromEnvironment(cmd *cobra.Command, _ []string) (err error) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		variable := "PAYSCHED_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		if value := os.Getenv(variable); err == nil && value != "" && !flag.Changed && flag.Name != "help" {
			if flag.Value.Set(value) != nil {
				err = badInput(variable, "%q is not a valid %s", value, flag.Value.Type())
			}
		}
	})
	return err
}

func databaseOrDefault(database string) (string, error) {
	if database != "" {
		return database, nil
	}
	folder, err := userDataFolder()
	if err != nil {
		return "", fmt.Errorf("there is no data folder for the database (%w): give --database", err)
	}
	return filepath.Join(folder, "paysched", "runs.db"), nil
}

func userDataFolder() (string, error) {
	if folder := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(folder) {
		return folder, nil
	}
	switch runtime.GOOS {
	case "windows":
		return os.UserCacheDir() // %LocalAppData%, which does not roam
	case "darwin":
		return os.UserConfigDir() // ~/Library/Application Support
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "share"), err
}

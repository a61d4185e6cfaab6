package main

import (
	"fmt"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/paysched/paysched/server"
)

func init() { subcommands = append(subcommands, newKeyCommand) }

func newKeyCommand() *cobra.Command {
	key := &cobra.Command{
		Use:   "key",
		Short: "Create, list and revoke a server's API keys",
		Long: `Create, list and revoke a server's API keys.

These commands open the server's database, also while it runs. Once the database
has a key, every caller needs one, and sees only the runs of its key's owner.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	var database string
	key.PersistentFlags().StringVar(&database, "database", "", databaseUsage)
	add := func(use, short string, args cobra.PositionalArgs, run func(cmd *cobra.Command, database string, args []string) error) {
		key.AddCommand(&cobra.Command{Use: use, Short: short, Args: args, PreRunE: serverFlagsFromEnvironment,
			RunE: func(cmd *cobra.Command, args []string) error {
				location, err := databaseOrDefault(database)
				if err != nil {
					return err
				}
				return run(cmd, location, args)
			}})
	}
	add("create OWNER", "Make a key and print it, this once", cobra.ExactArgs(1), createKey)
	add("list", "List the keys' ids and owners", cobra.NoArgs, listKeys)
	add("revoke ID", "Make a key useless", cobra.ExactArgs(1), func(cmd *cobra.Command, database string, args []string) error {
		return server.RevokeKey(cmd.Context(), database, args[0])
	})
	return key
}

func createKey(cmd *cobra.Command, database string, args []string) error {
	key, err := server.CreateKey(cmd.Context(), database, args[0])
	if err != nil {
		return err
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "Keep this key: only its hash is stored. Servers on this database now require keys.")
	_, err = fmt.Fprintln(cmd.OutOrStdout(), key)
	return err
}

func listKeys(cmd *cobra.Command, database string, _ []string) error {
	keys, err := server.ListKeys(cmd.Context(), database)
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "ID\tOWNER\tCREATED\tREVOKED")
	for _, key := range keys {
		revoked := "-"
		if !key.Revoked.IsZero() {
			revoked = key.Revoked.Format(time.RFC3339)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", key.ID, key.Owner, key.Created.Format(time.RFC3339), revoked)
	}
	return table.Flush()
}

package table

import (
	"slices"
	"strings"
	"sync"
)

// The fields that only a draft has.
const (
	fieldActivities field = "activities"
	fieldPackages   field = "packages"
	fieldAmount     field = "amount"
	fieldShare      field = "share"
	fieldRetention  field = "retention"
	fieldRecovery   field = "advance_recovered"
	fieldCondition  field = "condition"
	fieldKind       field = "kind"
	fieldNumber     field = "number"
	// fieldInstalment is a heading such as "Payment", over names, serial numbers or amounts.
	fieldInstalment field = "payment"
)

// The titles of an exported plan's sheets, and of its tables in CSV.
const (
	ScheduleSheet = "Payment schedule"
	annexSheet    = "Annex"
)

// Draft is a payment schedule.
var Draft = &Kind{
	Name: "draft", SheetTitle: ScheduleSheet, rowNoun: "payment",
	fields: []field{
		fieldName, fieldActivities, fieldPackages, fieldAmount, fieldShare, fieldRetention, fieldRecovery, fieldCondition, fieldKind, fieldNumber,
	},
	figures:    []field{fieldAmount, fieldShare, fieldInstalment},
	understand: understandDraft, score: scoreAttachment, fixedLayout: exportedSchedule,
}

//nolint:misspell // Many are not English.
var draftHeadings = map[field]string{
	fieldName: "payment name, name, milestone name, stage name, milestone, stage, stage payment name, draw name, title, " +
		"phase, hito, hito de pago, etapa, fase, meilenstein, bauabschnitt, jalon, étape, échéance, marco, tappa, mijlpaal, termijn, этап, веха, etap, " +
		"里程碑, 付款节点, 支付节点, 节点, 节点名称, 阶段, 付款阶段, マイルストーン, " +
		"milestone description, stage description, payment description, description, description of work, work description, scope, scope of work, " +
		"nombre, descripción, concepto, bezeichnung, beschreibung, nom, libellé, désignation, nome, descrição, descrizione, naam, omschrijving, " +
		"название, наименование, nazwa, 名称, 名稱, 说明",
	fieldInstalment: "payment, stage payment, milestone payment, progress payment, draw, instalment, installment, tranche, invoice, claim, " +
		"pago, cuota, zahlung, abschlag, abschlagszahlung, rate, paiement, versement, pagamento, parcela, rata, betaling, платеж, płatność, 付款, 款项, 支払",
	fieldActivities: "activity ids, activities, task ids, tasks, events, event ids, what must be complete",
	fieldPackages: "package ids, packages, work packages, package name, package code, wbs, wbs code, wbs id, wbs no, wbs ref, wbs element, wbs name, " +
		"outline number, paquete, paquete de trabajo, arbeitspaket, edt, psp, psp code, eap, сдр, 工作包",
	fieldNumber: "id, no, #, nr, n, nº, №, number, num, item no, item, line, line no, ref, code, sr no, s no, sl no, serial no, seq, sequence, order, " +
		"payment no, payment number, payment id, stage no, stage number, stage id, milestone no, milestone number, milestone id, draw no, draw number, " +
		"instalment no, installment no, número, código, lfd nr, pos, номер, 序号, 编号",
	fieldCondition: "condition, completion criteria, criteria, criterion, acceptance criteria, payment condition, evidence, verification, trigger, " +
		"payment trigger, when, due when, due on, condición, criterio, bedingung, voraussetzung, condição, condizione, voorwaarde, условие, warunek, 付款条件, 条件",
	fieldKind: "kind",
	fieldAmount: "amount, amount or share, payment amount, sum, payment sum, importe, monto, betrag, summe, montant, importo, montante, bedrag, сумма, kwota, " +
		"金额, 金額, 付款金额, 支付金额, 付款额, 支払額",
	fieldShare: "share, share of price, portion, proportion, weight, weighting, anteil, part, quota, aandeel, доля, udział, participación, 占比",
	fieldRetention: "retention, retention held, retainage, retention amount, less retention, less retainage, holdback, retained, retención, einbehalt, " +
		"sicherheitseinbehalt, retenue, retenue de garantie, retenção, ritenuta, inhouding, удержание, 质保金, 保留金",
	fieldRecovery: "advance recovered, advance recovery, recovery of advance, less advance, advance repayment, amortización, amortización anticipo, 预付款扣回",
}

var draftMeanings = sync.OnceValue(func() map[string]meaning { return meaningsOf(draftHeadings) })

// A heading that is not listed is still known if it has one of these words, and besides
// only words that add nothing.
//
//nolint:misspell // Many are not English.
var (
	paymentWords = wordSet("amount amounts sum payable due importe monto betrag summe montant importo montante bedrag сумма kwota")
	valueWords   = wordSet("value valuation price cost fee total valor precio wert preis valeur prix valore prezzo preço waarde стоимость wartość 合同价 产值")
	workWords    = wordSet("activity activities act task tasks deliverable deliverables actividad actividades tarea tareas vorgang vorgänge aufgabe " +
		"activité activités tâche tâches atividade atividades tarefa tarefas attività activiteit activiteiten taak taken задача задачи работа работы " +
		"zadanie zadania 任务 任務 作业 工作 工序 活动 任务编号 作业代码 作业编号 工作代号 活动编号 关联任务 关联作业 タスク")
	idleMoneyWords = wordSet("contract scheduled schedule stage milestone this each per for to be paid pay at on agreed certified claimed billed billing " +
		"invoiced lump fixed planned proposed interim total a al do da du des der vom am van contrato contractual pagar etapa hito vertrag auftragssumme " +
		"vertragssumme contrat marché contratto aanneemsom договора от umowy 合同 付款 支付")
	idleWorkWords = wordSet("id ids no nos nr number numbers code codes ref refs reference name names linked link related associated schedule programme " +
		"program p6 trigger triggering required to be complete completed completion on upon after key milestone driving predecessor finished " +
		"código vinculada vinculadas asociada asociadas liée liées nummer номер")
	progressWords = wordSet("complete completion completed progress avance avancement fertigstellung")
)

func isWorkWord(word string) bool { return workWords[word] }

// The ranks of a column of figures start from how near it is to what is paid.
const (
	netRank = iota * vague
	plainRank
	cumulativeRank
	grossRank = 4 * vague
	// progressRank is for "% complete", which is a payment only if nothing else is.
	progressRank = 8 * vague
)

func understandDraft(heading string) meaning {
	if len(heading) > longestHeading {
		return meaning{}
	}
	found := understandDraftWords(heading)
	if found.field == "" && brackets.MatchString(heading) {
		unread := unreadBrackets(heading)
		known := brackets.ReplaceAllStringFunc(heading, func(bracket string) string {
			if isUnit(bracket) {
				return bracket
			}
			return " "
		})
		found = understandDraftWords(known)
		found.unread = unread
		found.rank += vague / 4
	}
	if found.field == "" {
		// Whatever a schedule may call its activities' ids or names.
		found.field = map[field]field{fieldID: fieldNumber, fieldName: fieldName, fieldLabel: fieldActivities}[understand(heading).field]
		found.rank = 2 * vague
	}
	return found
}

func understandDraftWords(heading string) meaning {
	listed := listedInDraft(words(heading))
	if listed.field != "" && listed.field != fieldAmount && listed.field != fieldShare {
		return listed
	}
	rest, scale := cutScale(heading)
	rest, said := cutTraits(rest)
	parts := slices.DeleteFunc(words(rest), func(word string) bool { return fillers[word] })
	plain := slices.DeleteFunc(slices.Clone(parts), isCurrency)
	hasUnit := scale != 0 || len(plain) < len(parts) || currencySign.MatchString(heading) || said != traits{}
	if !hasUnit && isWorkHeading(parts) {
		return meaning{field: fieldActivities, rank: vague}
	}
	found := listedInDraft(plain)
	switch {
	case found.field == fieldRetention || found.field == fieldRecovery:
		return meaning{field: found.field, scale: scale, traits: said}
	case found.field != fieldAmount && found.field != fieldShare:
		found = figureHeading(plain, hasUnit, said.percent)
	}
	if found.field == "" {
		return found
	}
	said.cumulative = said.cumulative || found.rank >= progressRank
	said.net = said.net || !said.gross && !said.taxed && slices.ContainsFunc(plain, func(word string) bool { return word == "payable" || word == "due" })
	found.scale, found.traits = scale, said
	if said.percent {
		found.field = fieldShare
	}
	found.rank += said.rank()
	return found
}

func listedInDraft(parts []string) meaning {
	if found, ok := draftMeanings()[key(parts)]; ok {
		return found
	}
	return draftMeanings()[key(slices.DeleteFunc(slices.Clone(parts), func(word string) bool { return fillers[word] }))]
}

func isWorkHeading(parts []string) bool {
	return slices.ContainsFunc(parts, isWorkWord) && !slices.ContainsFunc(parts, func(word string) bool { return !workWords[word] && !idleWorkWords[word] })
}

// figureHeading knows "Scheduled value", "% of contract" and "Payment (£)".
func figureHeading(parts []string, hasUnit, percent bool) meaning {
	const (
		asPayment = 30 + 10*iota
		asUnit
		asValue
		asTotal
	)
	found := meaning{rank: asTotal}
	if hasUnit {
		found = meaning{field: fieldAmount, rank: asUnit}
	}
	hasPaymentWord := false
	for _, word := range parts {
		switch listed := listedInDraft([]string{word}).field; {
		case listed == fieldShare:
			found.field = fieldShare
		case paymentWords[word] && word != "due", listed == fieldAmount:
			hasPaymentWord = true
		case valueWords[word] && word != "total":
			found = meaning{field: fieldAmount, rank: asValue}
		case word == "total" && found.field == "", word == "due" && len(parts) > 1 && listedInDraft(parts[:1]).field == fieldInstalment:
			found.field = fieldAmount
		case progressWords[word] && percent:
			return meaning{field: fieldShare, rank: progressRank}
		case !idleMoneyWords[word] && word != "due" && listed != fieldInstalment:
			return meaning{}
		}
	}
	if hasPaymentWord && found.field != fieldShare {
		found = meaning{field: fieldAmount, rank: asPayment}
	}
	if strings.Join(parts, " ") == "payment due" { // as often a date
		found = meaning{field: fieldAmount, rank: asPayment, doubtful: true}
	}
	return found
}

func (t traits) rank() (rank int) {
	switch {
	case t.gross || t.taxed:
		rank = grossRank
	case !t.net:
		rank = plainRank
	}
	if t.cumulative {
		rank += cumulativeRank
	}
	return rank
}

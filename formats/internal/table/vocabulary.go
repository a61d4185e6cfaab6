package table

import (
	"strings"

	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// field is what a column holds, by the name that --column uses.
type field string

const (
	fieldID            field = "id"
	fieldName          field = "name"
	fieldLabel         field = "activity" // an id or a name, as the other columns decide
	fieldDuration      field = "duration"
	fieldCost          field = "cost"
	fieldValue         field = "earned_value"
	fieldPredecessors  field = "predecessors"
	fieldSuccessors    field = "successors"
	fieldLinkType      field = "link_type"
	fieldLag           field = "lag"
	fieldStartEvent    field = "start_event"
	fieldEndEvent      field = "end_event"
	fieldMode          field = "mode"
	fieldCrashDuration field = "crash_duration"
	fieldCrashCost     field = "crash_cost"
	fieldCrashSlope    field = "crash_cost_per_day"
	fieldMilestone     field = "milestone"
	fieldSummary       field = "summary"
	fieldActive        field = "active"
	fieldType          field = "type"
	fieldLevel         field = "outline_level"
	fieldWBS           field = "wbs"
	fieldStart         field = "start"
	fieldFinish        field = "finish"
)

// headings lists each field's spellings, the most telling first. Letter case,
// accents, punctuation, word order and a plural s do not matter.
//
//nolint:misspell // Many are not English.
var headings = map[field]string{
	fieldID: "id, activity id, task id, act id, activity code, task code, activity no, activity number, task no, task number, job id, jobnr, " +
		"code, #, no, nr, n, nº, number, num, ref, sr no, s no, sl no, key, item no, código, kennung, ид, номер, №, unique id, uid",
	fieldName: "name, activity name, task name, description, activity description, task description, title, desc, work item, " +
		"nombre, nombre de tarea, nombre de la tarea, descripción, vorgangsname, bezeichnung, beschreibung, nom, nom de la tâche, " +
		"nome, nome da tarefa, nome attività, descrição, naam, taaknaam, omschrijving, название, название задачи, наименование, nazwa, nazwa zadania",
	fieldLabel: "activity, activities, task, job, act, item, actividad, tarea, vorgang, aufgabe, tâche, activité, tarefa, atividade, attività, taak, activiteit, задача",
	fieldDuration: "duration, normal duration, normal time, original duration, planned duration, orig dur, od, dur, activity duration, task duration, " +
		"target drtn hr cnt, estimated duration, expected duration, expected time, baseline duration, time, activity time, estimated time, length, " +
		"duración, duración normal, tiempo, tiempo normal, dauer, durée, duração, durata, duur, длительность, czas trwania",
	fieldCost: "total cost, cost, normal cost, budgeted total cost, planned total cost, budgeted cost, planned cost, direct cost, activity cost, task cost, " +
		"estimated cost, baseline cost, budget, bac, costo, coste, costo normal, costo total, coste total, presupuesto, kosten, gesamtkosten, coût, coût total, " +
		"custo, custo total, totale kosten, затраты, стоимость, koszt, fixed cost, amount",
	fieldValue: "earned value, contract value, scheduled value, value, contract price, price, bid price, contract amount, ev, valor, valor ganado, precio, wert, preis, valeur, prix",
	fieldPredecessors: "predecessor details, predecessor, immediate predecessor, predecessor id, predecessor activity, predecessor activities, predecessor task, " +
		"pred, depends on, dependency, dependencies, preceded by, preceding activity, preceding activities, precedence, precedent, prerequisite, after, " +
		"predecesora, predecesor, predecesores, precedencia, vorgänger, prédécesseur, antécédent, predecessora, predecessori, predecessores, " +
		"voorganger, voorafgaande taken, предшественники, poprzedniki",
	fieldSuccessors: "successor details, successor, immediate successor, successor id, succ, followed by, sucesora, nachfolger, successeur, sucessora, successori, opvolger, последователи",
	fieldLinkType:   "link type, relationship type, relationship, relation type, dependency type, predecessor type",
	fieldLag:        "lag, lag time, lead lag",
	fieldStartEvent: "start event, from event, start node, from node, i node, tail, tail event, from, i",
	fieldEndEvent:   "end event, finish event, to event, end node, finish node, to node, j node, head, head event, to, j",
	fieldMode:       "mode, mode no, mode number, mode id, mode name, execution mode, option, alternative, modo, modus",
	fieldCrashDuration: "crash duration, crash time, crashed duration, crashed time, min duration, minimum duration, expedited duration, accelerated duration, crash, " +
		"duración acelerada, tiempo acelerado",
	fieldCrashCost:  "crash cost, crashed cost, total crash cost, expedited cost, accelerated cost, costo acelerado",
	fieldCrashSlope: "crash cost per day, crash cost per week, crash cost per period, cost slope, slope",
	fieldMilestone:  "milestone, is milestone, hito, meilenstein, jalon, marco, cardine, mijlpaal, веха",
	fieldSummary:    "summary, is summary, summary task, resumen, sammelvorgang, récapitulative, resumo, riepilogo, samenvatting",
	fieldActive:     "active, activo, aktiv, actif, ativo, attiva, actief",
	fieldType:       "activity type, task type, type, tipo",
	fieldLevel: "outline level, level, wbs level, indent, nivel de esquema, nivel, gliederungsebene, niveau hiérarchique, nível da estrutura de tópicos, " +
		"livello struttura, overzichtsniveau, уровень структуры",
	fieldWBS: "outline number, wbs, wbs code, wbs no, wbs id, número de esquema, edt, psp, psp code, eap, сдр",
	fieldStart: "start, start date, planned start, baseline start, early start, begin, begin date, comienzo, inicio, fecha de inicio, fecha inicio, anfang, début, " +
		"inizio, begindatum, начало",
	fieldFinish: "finish, end, finish date, end date, planned finish, planned end, baseline finish, baseline end, early finish, fin, fecha de fin, fecha fin, ende, " +
		"término, fine, einddatum, окончание",
}

// unit is a length of time: so many hours, working days or elapsed days.
type unit struct{ hours, days, elapsed float64 }

var (
	unitMinute = unit{hours: 1.0 / 60}
	unitDay    = unit{days: 1}
)

// units follow Microsoft Project: a week is 5 days and a month 20.
var units = invert(map[unit]string{
	unitMinute:            "min mins minute minutes minuto minutos minuten мин",
	{hours: 1}:            "h hr hrs hour hours hora horas std stunde stunden heure heures ora ore u uur ч час часа часов godz",
	unitDay:               "d dy dys day days wd workday workdays día días t tag tage j jr jrs jour jours g giorno giorni dag dagen д дн день дня дней dn dzień dni",
	{days: 5}:             "w wk wks week weeks s sem sems semana semanas wo woche wochen sm semaine semaines sett settimana settimane weken нед tydz",
	{days: 20}:            "mo mos mon mons mth mths month months ms mes meses monat monate mois mese mesi mnd maand maanden мес mies",
	{elapsed: 1.0 / 1440}: "em emin emins",
	{elapsed: 1.0 / 24}:   "eh ehr ehrs ehour ehours",
	{elapsed: 1}:          "ed edy eday edays cd dt díat díast ft ftag ftage jé jourse",
	{elapsed: 7}:          "ew ewk ewks eweek eweeks",
	{elapsed: 30}:         "emo emon emons emonth emonths",
})

// linkTypes has Microsoft Project's abbreviations in English, Spanish, German,
// French, Italian, Portuguese, Dutch, Russian and Polish.
var linkTypes = invert(map[pb.LinkType]string{
	pb.LinkType_LINK_TYPE_FINISH_TO_START:  "fs fc ea fd fi ti eb он zr finishtostart",
	pb.LinkType_LINK_TYPE_START_TO_START:   "ss cc aa dd ii bb нн rr starttostart",
	pb.LinkType_LINK_TYPE_FINISH_TO_FINISH: "ff ee tt оо zz finishtofinish",
	pb.LinkType_LINK_TYPE_START_TO_FINISH:  "sf cf ae df if it be но rz starttofinish",
})

func invert[T comparable](spellings map[T]string) map[string]T {
	meanings := make(map[string]T)
	for meaning, words := range spellings {
		for _, word := range strings.Fields(text.Fold(words)) {
			meanings[word] = meaning
		}
	}
	return meanings
}

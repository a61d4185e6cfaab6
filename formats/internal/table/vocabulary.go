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
	fieldOptimistic    field = "optimistic_duration"
	fieldLikely        field = "likely_duration"
	fieldPessimistic   field = "pessimistic_duration"
	fieldQuantity      field = "quantity"
	fieldRate          field = "unit_cost"
	fieldStatus        field = "status"
	fieldDone          field = "percent_complete"
	fieldRemaining     field = "remaining_duration"
	fieldParent        field = "parent"
	fieldPackage       field = "package"
	fieldResource      field = "resource"
	fieldLongest       field = "max_duration"

	// P6 lists links twice: bare, and with their types and lags.
	fieldPredecessorDetails field = "predecessor_details"
	fieldSuccessorDetails   field = "successor_details"
)

// headings lists each field's spellings, the most telling first. Letter case,
// accents, punctuation, word order and a plural s do not matter.
//
//nolint:misspell // Many are not English.
var headings = map[field]string{
	fieldID: "id, activity id, task id, act id, activity code, task code, activity no, activity number, task no, task number, job id, jobnr, " +
		"code, #, no, nr, n, nº, number, num, ref, sr no, s no, sl no, key, item no, código, kennung, ид, номер, №, " +
		"identificador, clave, número, 标识号, 標識號, 识别码, 識別碼, 编号, 編號, 序号, 序號, 任务编号, 作业代码, 工作代号, 代号, unique id, uid",
	fieldName: "name, activity name, task name, description, activity description, task description, title, desc, subject, work item, " +
		"nombre, nombre de tarea, nombre de la tarea, descripción, vorgangsname, bezeichnung, beschreibung, nom, nom de la tâche, " +
		"nome, nome da tarefa, nome attività, descrição, naam, taaknaam, omschrijving, название, название задачи, наименование, nazwa, nazwa zadania, " +
		"nombre de actividad, concepto, 任务名称, 任務名稱, 作业名称, 工作名称, 工序名称, 活动名称, 名称, 名稱, 工作内容, タスク名",
	fieldLabel: "activity, activities, task, job, act, item, actividad, tarea, vorgang, aufgabe, tâche, activité, tarefa, atividade, attività, taak, activiteit, задача, " +
		"partida, 任务, 任務, 工作, 工序, 活动, 作业",
	fieldDuration: "duration, normal duration, normal time, original duration, planned duration, orig dur, od, dur, activity duration, task duration, " +
		"target drtn hr cnt, estimated duration, expected duration, expected time, baseline duration, time, activity time, estimated time, " +
		"duración, duración normal, tiempo, tiempo normal, dauer, durée, duração, durata, duur, длительность, czas trwania, " +
		"plazo, duración original, duración estimada, tiempo esperado, 工期, 持续时间, 持續時間, 原定工期, 计划工期, 工作时间, 历时, 天数, 期間",
	fieldCost: "total cost, cost, normal cost, budgeted total cost, planned total cost, budgeted cost, planned cost, activity cost, task cost, " +
		"estimated cost, baseline cost, budget, bac, costo, coste, costo normal, costo total, coste total, presupuesto, kosten, gesamtkosten, coût, coût total, " +
		"custo, custo total, totale kosten, затраты, стоимость, koszt, " +
		"成本, 总成本, 總成本, 费用, 費用, 总费用, 预算, 造价, コスト, amount, importe, monto, 金额, 合价",
	fieldValue: "earned value, contract value, scheduled value, value, contract price, price, bid price, contract amount, ev, valor, valor ganado, precio, wert, preis, valeur, prix, 合同价, 合同金额, 挣值",
	fieldPredecessors: "predecessor, immediate predecessor, predecessor id, predecessor activity, predecessor activities, predecessor task, " +
		"pred, depends on, dependency, dependencies, preceded by, depends, deps, previous, follows, preceding activity, preceding activities, precedence, precedent, prerequisite, after, " +
		"predecesora, predecesor, predecesores, precedencia, vorgänger, prédécesseur, antécédent, predecessora, predecessori, predecessores, " +
		"voorganger, voorafgaande taken, предшественники, poprzedniki, " +
		"dependencia, depende de, precedente, antecesora, antecesor, actividad predecesora, predecesora inmediata, actividad precedente, actividad anterior, requisito, " +
		"前置任务, 前置任務, 紧前工作, 緊前工作, 紧前作业, 紧前工序, 紧前活动, 紧前任务, 前置, 先行タスク",
	fieldSuccessors: "successor, immediate successor, successor id, succ, followed by, sucesora, nachfolger, successeur, sucessora, successori, opvolger, последователи, " +
		"sucesor, 后续任务, 後續任務, 紧后工作, 紧后作业",
	fieldPredecessorDetails: "predecessor details, pred details, predecessor relationships, predecessor links",
	fieldSuccessorDetails:   "successor details, succ details, successor relationships, successor links",
	fieldParent: "parent, parent id, parent task, parent task id, parent activity, parent activity id, parent item, parent key, parent wbs, parent code, " +
		"parent name, parent issue, parent no, belongs to, part of, subtask of, padre, tarea padre, tarea principal, id padre, übergeordneter vorgang, übergeordnet, " +
		"tâche parente, tarefa pai, родительская задача, 父任务, 上级任务, 父级",
	fieldPackage: "package, work package, package name, wbs name, wbs description, phase, section, stage, paquete, paquete de trabajo, fase, capítulo, etapa, " +
		"arbeitspaket, bauabschnitt, gewerk, lot, этап, раздел, 分部工程, 工作包, 阶段",
	fieldResource: "resource name, resource, resource id, resource id name, resource code, assigned resource, cost item, expense item, cost type, cost category, " +
		"recurso, nombre del recurso, ressource, ressourcenname, risorsa, ресурс, 资源名称, 资源",
	fieldLongest:    "max duration, maximum duration, longest duration, duración máxima, 最长工期",
	fieldLinkType:   "link type, relationship type, relationship, relation type, dependency type, predecessor type",
	fieldLag:        "lag, lag time, lead lag, retraso, desfase, 延隔时间",
	fieldStartEvent: "start event, from event, start node, from node, i node, tail, tail event, from, i",
	fieldEndEvent:   "end event, finish event, to event, end node, finish node, to node, j node, head, head event, to, j",
	fieldMode:       "mode, mode no, mode number, mode id, mode name, execution mode, option, alternative, modo, modus",
	fieldCrashDuration: "crash duration, crash time, crashed duration, crashed time, min duration, minimum duration, expedited duration, accelerated duration, crash, " +
		"duración acelerada, tiempo acelerado, tiempo de choque, 赶工时间, 最短工期",
	fieldCrashCost:  "crash cost, crashed cost, total crash cost, expedited cost, accelerated cost, costo acelerado, coste acelerado, costo de choque, 赶工成本, 赶工费用",
	fieldCrashSlope: "crash cost per day, crash cost per week, crash cost per period, cost slope, slope",
	fieldMilestone:  "milestone, is milestone, hito, meilenstein, jalon, marco, cardine, mijlpaal, веха, 里程碑",
	fieldSummary:    "summary, is summary, summary task, resumen, sammelvorgang, récapitulative, resumo, riepilogo, samenvatting, 摘要",
	fieldActive:     "active, activo, aktiv, actif, ativo, attiva, actief",
	fieldType:       "activity type, task type, type, tipo",
	fieldLevel: "outline level, level, wbs level, indent, nivel de esquema, nivel, gliederungsebene, niveau hiérarchique, nível da estrutura de tópicos, " +
		"livello struttura, overzichtsniveau, уровень структуры, 大纲级别, 大綱階層",
	fieldWBS: "outline number, wbs, wbs code, wbs no, wbs id, número de esquema, edt, psp, psp code, eap, сдр, 大纲数字",
	fieldStart: "start, start date, planned start, baseline start, early start, begin, begin date, comienzo, inicio, fecha de inicio, fecha inicio, anfang, début, " +
		"inizio, begindatum, начало, fecha de comienzo, 开始时间, 開始時間, 开始日期, 计划开始, 开始, 開始, 開始日",
	fieldFinish: "finish, end, finish date, end date, planned finish, planned end, baseline finish, baseline end, early finish, fin, fecha de fin, fecha fin, ende, " +
		"término, fine, einddatum, окончание, final, fecha final, fecha de término, fecha de finalización, " +
		"完成时间, 完成時間, 完成日期, 结束时间, 结束日期, 计划完成, 完成, 结束, 終了日, due date",
	fieldOptimistic: "optimistic, optimistic time, optimistic duration, optimistic estimate, best case, best case duration, shortest duration, optimista, tiempo optimista, duración optimista, 乐观时间, 最乐观时间",
	fieldLikely: "most likely, most likely time, most likely duration, most likely estimate, likely, most probable, most probable time, realistic, " +
		"más probable, tiempo más probable, duración más probable, probable, 最可能时间",
	fieldPessimistic: "pessimistic, pessimistic time, pessimistic duration, pessimistic estimate, worst case, worst case duration, pesimista, tiempo pesimista, duración pesimista, 悲观时间, 最悲观时间",
	fieldQuantity:    "quantity, quantities, qty, cantidad, medición, metrado, menge, quantité, quantidade, 工程量, 数量",
	fieldRate:        "unit cost, cost per unit, unit rate, unit price, price per unit, rate, costo unitario, coste unitario, precio unitario, einheitspreis, prix unitaire, 单价, 综合单价",
	fieldStatus:      "activity status, status, estado, 状态",
	fieldDone:        "percent complete, activity percent complete, percent completed, percent done, progress, percent completado, avance, 完成百分比",
	fieldRemaining:   "remaining duration, duración restante, 剩余工期",
}

// costParts name the columns that add up to a cost, as in "Labour cost".
//
//nolint:misspell // Some are Spanish.
var costParts = wordSet("labour labor nonlabor nonlabour material materials equipment plant machinery subcontract subcontracts subcontractor subcontractors " +
	"resource resources fixed variable direct indirect overhead overheads expense expenses other " +
	"materiales equipo equipos maquinaria subcontrato subcontratos mano obra fijo directo indirecto otros 人工费 材料费 机械费 设备费 管理费 固定成本 直接费 间接费")

// neutralWords add nothing to a heading, as in "Estimated task duration".
var neutralWords = wordSet("task tasks activity activities job est estimated estimate planned plan budgeted scheduled target required needed " +
	"total list id ids no number tarea tareas actividad actividades estimado estimada previsto prevista")

// unit is a length of time: so many hours, working days, weeks, months or elapsed days.
type unit struct{ hours, days, weeks, months, elapsed float64 }

var (
	unitMinute = unit{hours: 1.0 / 60}
	unitHour   = unit{hours: 1}
	unitDay    = unit{days: 1}
)

var units = invert(map[unit]string{
	unitMinute:            "min mins minute minutes minuto minutos minuten мин 分钟 分鐘",
	unitHour:              "h hr hrs hour hours hora horas std stunde stunden heure heures ora ore u uur ч час часа часов godz 小时 个小时 小時 工时 時間",
	unitDay:               "d dy dys day days wd workday workdays día días t tag tage j jr jrs jour jours g giorno giorni dag dagen д дн день дня дней dn dzień dni 天 日 工作日 个工作日 個工作日 工作天",
	{weeks: 1}:            "w wk wks week weeks s sem sems semana semanas wo woche wochen sm semaine semaines sett settimana settimane weken нед tydz 周 週 个周 星期 週間",
	{months: 1}:           "mo mos mon mons mth mths month months ms mes meses monat monate mois mese mesi mnd maand maanden мес mies 月 个月 個月",
	{months: 3}:           "quarter quarters trimestre trimestres",
	{months: 12}:          "yr yrs year years año años jahr jahre 年",
	{weeks: 2}:            "fortnight fortnights",
	{elapsed: 1.0 / 1440}: "em emin emins",
	{elapsed: 1.0 / 24}:   "eh ehr ehrs ehour ehours",
	{elapsed: 1}:          "ed edy eday edays cd dt díat díast ft ftag ftage jé jourse 日历天 自然日",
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
